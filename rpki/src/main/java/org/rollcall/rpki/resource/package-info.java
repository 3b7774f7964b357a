/** Internet number resources (RFC 3779). */
@NullMarked
package org.rollcall.rpki.resource;

import org.jspecify.annotations.NullMarked;
