package org.rollcall.console.web;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import org.rollcall.console.Access;
import org.rollcall.console.Frontage;
import org.rollcall.console.WebServer;
import org.rollcall.console.api.Api;

/** The console's {@link Frontage}. */
public final class ApiAndPages implements Frontage {
    @Override
    public void addTo(RoutesConfig routes, WebServer.Console console, Access access) {
        new Api(console.monitor(), console.forensics()).addTo(routes);
        new Pages(console.monitor(), console.forensics(), access).addTo(routes);
    }

    @Override
    public void refuse(Context http, String message) {
        Pages.refuse(http, message);
    }
}
