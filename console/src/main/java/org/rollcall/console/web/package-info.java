/** The pages, rendered on the server from templates that escape all they are given. */
@NullMarked
package org.rollcall.console.web;

import org.jspecify.annotations.NullMarked;
