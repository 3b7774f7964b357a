/** A served lab, for rehearsals, the demo and the benchmarks. */
@NullMarked
package org.rollcall.cli.lab;

import org.jspecify.annotations.NullMarked;
