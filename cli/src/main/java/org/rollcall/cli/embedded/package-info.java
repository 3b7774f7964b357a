/** The broker, the schema registry and the data directory that make one command enough. */
@NullMarked
package org.rollcall.cli.embedded;

import org.jspecify.annotations.NullMarked;
