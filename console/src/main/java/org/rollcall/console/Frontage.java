package org.rollcall.console;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;

/**
 * The routes that a console adds to the {@link WebServer}. It is found as a service, because the API and the pages are built on
 * this package, which therefore does not name them.
 */
public interface Frontage {
    void addTo(RoutesConfig routes, WebServer.Console console, Access access);

    /** Answers a browser whose request has failed; the status is set already. */
    void refuse(Context http, String message);
}
