package dev.postrider.wire.vertx;

import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.ext.web.client.HttpRequest;
import io.vertx.ext.web.client.WebClient;
import io.vertx.ext.web.client.WebClientOptions;
import io.vertx.ext.web.client.impl.HttpContext;
import io.vertx.ext.web.client.impl.WebClientInternal;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The web client, stopped at two points where its public API goes on: before it writes, and before it reads a body. */
public final class StagedWebClient {
    /**
     * What to do at each stop of one request.
     *
     * @param connected gets the request on its connection, and what to run to have it written
     * @param answered gets the paused answer, whose body the web client would gather without a limit
     */
    public record Handlers(
            BiConsumer<HttpClientRequest, Runnable> connected,
            Consumer<HttpClientResponse> answered,
            Consumer<Throwable> failed) {}

    private static final String HANDLERS = "handlers";

    private final WebClientInternal client;

    public StagedWebClient(Vertx vertx, WebClientOptions options) {
        client = ((WebClientInternal) WebClient.create(vertx, options)).addInterceptor(StagedWebClient::intercept);
    }

    /** For making the heads of requests. Send them only through {@link #send}. */
    public WebClient requests() {
        return client;
    }

    public void send(HttpRequest<Buffer> head, @Nullable Buffer body, Handlers handlers) {
        HttpContext<Buffer> http = client.createContext(result -> {
            // Reached only when a handler threw.
            if (result.failed()) {
                handlers.failed().accept(result.cause());
            }
        });
        http.set(HANDLERS, handlers).prepareRequest(head, null, body);
    }

    public void close() {
        client.close();
    }

    private static void intercept(HttpContext<?> http) {
        Handlers handlers = http.get(HANDLERS);
        switch (http.phase()) {
            case SEND_REQUEST -> handlers.connected().accept(http.clientRequest(), http::next);
            case RECEIVE_RESPONSE -> handlers.answered().accept(http.clientResponse());
            case FAILURE -> handlers.failed().accept(http.failure());
            default -> http.next();
        }
    }
}
