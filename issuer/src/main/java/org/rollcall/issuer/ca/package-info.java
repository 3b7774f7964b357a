/** A CA operator's commands: issuing manifests and signing checklists, with keys and state in files. */
@NullMarked
package org.rollcall.issuer.ca;

import org.jspecify.annotations.NullMarked;
