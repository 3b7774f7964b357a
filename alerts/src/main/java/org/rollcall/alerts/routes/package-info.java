/**
 * Routing tables: {@code RouteFile} follows a file, the readers parse it, and {@code RouteTable} holds its routes in
 * order.
 */
@NullMarked
package org.rollcall.alerts.routes;

import org.jspecify.annotations.NullMarked;
