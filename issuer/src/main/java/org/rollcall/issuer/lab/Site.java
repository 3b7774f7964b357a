package org.rollcall.issuer.lab;

/**
 * Where a CA publishes.
 *
 * @param module an rsync module, ending in a slash
 * @param notification its RRDP notification URI, or empty
 */
public record Site(String module, String notification) {}
