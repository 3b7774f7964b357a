package org.rollcall.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.javalin.http.Context;
import io.javalin.http.ForbiddenResponse;
import io.javalin.http.UnauthorizedResponse;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rollcall.schemas.Text;

/** Who may ask, and from where. */
public final class Access {
    private static final String COOKIE = "rollcall-session";
    private static final Pattern LOOPBACK = Pattern.compile("(?i)(localhost|127(\\.[0-9]{1,3}){3}|\\[::1])(:[0-9]+)?");
    private static final Set<String> OPEN = Set.of("/healthz", "/readyz", "/login");

    private final Optional<String> token;

    public Access(Optional<String> token) {
        this.token = token;
    }

    void check(Context http) {
        http.header(
                        "Content-Security-Policy",
                        "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; connect-src 'self'; form-action 'self'; frame-ancestors 'none'; base-uri 'none'")
                .header("X-Content-Type-Options", "nosniff")
                .header("Referrer-Policy", "same-origin")
                .header("Cache-Control", "no-store");
        String host = String.valueOf(http.header("Host"));
        // Without a token, a page whose own name was rebound to this machine could read everything.
        if (token.isEmpty() && !LOOPBACK.matcher(host).matches()) {
            throw new ForbiddenResponse("Without a token, Rollcall answers only to localhost.");
        }
        if (!Set.of("GET", "HEAD").contains(http.req().getMethod())) {
            String origin = http.header("Origin");
            String site = requireNonNullElse(http.header("Sec-Fetch-Site"), "");
            boolean foreign = site.isEmpty()
                    ? origin != null && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(host)
                    : !Set.of("same-origin", "none").contains(site);
            if (foreign) {
                throw new ForbiddenResponse("Requests from other sites cannot change anything.");
            }
        }
        boolean open = OPEN.contains(http.path()) || http.path().startsWith("/assets/");
        if (token.isPresent()
                && !open
                && !same("Bearer " + token.get(), http.header("Authorization"))
                && !same(session(), http.cookie(COOKIE))) {
            http.header("WWW-Authenticate", "Bearer");
            throw new UnauthorizedResponse("A token is needed.");
        }
    }

    /** Sets the cookie if the token is right. The cookie does not give the token away. */
    public boolean logIn(Context http, String typed) {
        boolean right = token.isEmpty() || same(token.get(), typed.strip());
        if (right) {
            http.header(
                    "Set-Cookie",
                    COOKIE + "=" + session() + "; Path=/; HttpOnly; SameSite=Strict"
                            + (String.valueOf(http.header("Origin")).startsWith("https:") ? "; Secure" : ""));
        }
        return right;
    }

    private String session() {
        return HexFormat.of().formatHex(Text.sha256(("session " + token.orElse("")).getBytes(UTF_8)));
    }

    private static boolean same(String wanted, @Nullable String given) {
        return given != null && MessageDigest.isEqual(wanted.getBytes(UTF_8), given.getBytes(UTF_8));
    }
}
