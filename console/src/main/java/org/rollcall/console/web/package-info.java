/**
 * The pages, rendered on the server from templates that escape all they are given. {@code Pages} gathers what each
 * template needs; the templates word it through {@code Show}, and draw it through {@code Charts}.
 */
@NullMarked
package org.rollcall.console.web;

import org.jspecify.annotations.NullMarked;
