/**
 * The JSON API. {@code Api} is the table of routes, from which {@code OpenApi} also makes their description. A route
 * reads its request through {@code Query}, {@code Past} or {@code Writes}, and answers with {@code Bodies} or an
 * {@code EventStream}. The pages read their requests in the same way.
 */
@NullMarked
package org.rollcall.console.api;

import org.jspecify.annotations.NullMarked;
