/**
 * The HTTP side. A {@code Monitor} follows the topics, and lends a {@code Picture} of them to the API, the pages and
 * {@code Metrics}. {@code WebServer} listens, behind {@code Access}, and takes the console's routes from a {@code Frontage}.
 */
@NullMarked
package org.rollcall.console;

import org.jspecify.annotations.NullMarked;
