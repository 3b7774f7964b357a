/**
 * The pages, rendered on the server from templates that escape all they are given. {@code Pages} gathers what each
 * template needs; the templates word it through {@code Show}, and draw it through {@code Charts}. {@code ApiAndPages}
 * gives the server their routes, with the API's.
 */
@NullMarked
package org.rollcall.console.web;

import org.jspecify.annotations.NullMarked;
