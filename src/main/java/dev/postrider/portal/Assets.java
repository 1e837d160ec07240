package dev.postrider.portal;

import dev.postrider.base.crypto.Tokens;
import dev.postrider.base.error.ApiException;
import dev.postrider.base.text.Resources;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerResponse;
import jakarta.inject.Singleton;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The portal's scripts and styles, from memory. Their folder is named after their content, so browsers keep them. */
@Singleton
@io.quarkus.runtime.Startup
final class Assets {
    static final String ROUTE = "/portal/assets/";
    private static final String HTMX = "META-INF/resources/webjars/htmx.org/2.0.10/dist/htmx.min.js";
    private static final List<String> OWN = List.of(
            "base.css",
            "controls.css",
            "content.css",
            "endpoint.css",
            "portal.js",
            "credential.js",
            "filters.js",
            "focus.js",
            "theme.js",
            "trail.js",
            "forms.js",
            "drafts.js",
            "editor.js",
            "display.js",
            "icon.svg");
    private static final Map<String, String> TYPES =
            Map.of("css", "text/css; charset=utf-8", "js", "text/javascript; charset=utf-8", "svg", "image/svg+xml");

    private final Map<String, String> files = new TreeMap<>();
    private final String version;

    Assets() {
        files.put("htmx.js", Resources.text(HTMX));
        OWN.forEach(name -> files.put(name, Resources.text("portal/" + name)));
        version = HexFormat.of().formatHex(Tokens.hash(files.toString()), 0, 6);
    }

    /** Relative to the portal's root. */
    String folder() {
        return "assets/" + version;
    }

    void serve(String path, HttpServerResponse response) {
        String name = path.substring(path.lastIndexOf('/') + 1);
        String content = files.get(name);
        if (content == null) {
            throw ApiException.notFound("file");
        }
        // During a rolling upgrade, a browser may ask this node for another release's folder.
        boolean current = path.equals(ROUTE + version + "/" + name);
        response.putHeader(HttpHeaders.CONTENT_TYPE, TYPES.get(name.substring(name.lastIndexOf('.') + 1)))
                .putHeader(HttpHeaders.CACHE_CONTROL, current ? EntryPages.CACHE_FOR_GOOD : "no-store")
                .end(content);
    }
}
