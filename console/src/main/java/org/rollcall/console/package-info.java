/**
 * The HTTP side. A {@code Monitor} follows the topics, and lends a {@code Picture} of them to the API, the pages and
 * {@code Metrics}. {@code WebServer} routes requests to those, behind {@code Access}.
 */
@NullMarked
package org.rollcall.console;

import org.jspecify.annotations.NullMarked;
