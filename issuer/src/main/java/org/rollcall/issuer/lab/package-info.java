/**
 * Generated trees. A {@code Lab} is made of {@code LabCa}s, and a {@code Fault} spoils one. An {@code RrdpServer}
 * serves them over TLS. Their keys are for tests only.
 */
@NullMarked
package org.rollcall.issuer.lab;

import org.jspecify.annotations.NullMarked;
