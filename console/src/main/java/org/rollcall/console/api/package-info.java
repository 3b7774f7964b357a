/** The JSON API, and the reading of requests that the pages share with it. */
@NullMarked
package org.rollcall.console.api;

import org.jspecify.annotations.NullMarked;
