/** Evidence, timelines, checklist verification and the publisher's gate: questions put to the judge. */
@NullMarked
package org.rollcall.cli.forensics;

import org.jspecify.annotations.NullMarked;
