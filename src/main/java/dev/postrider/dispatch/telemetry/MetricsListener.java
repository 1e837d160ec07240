package dev.postrider.dispatch.telemetry;

import dev.postrider.base.settings.Settings;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.quarkus.runtime.StartupEvent;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Serves /metrics on a port of its own, so that whatever exposes the API does not expose them. */
@Singleton
final class MetricsListener {
    private static final Logger LOG = Logger.getLogger(MetricsListener.class);
    private static final int IDLE_SECONDS = 300;

    private final Vertx vertx;
    private final Scrape scrape;

    // Touched only on the listener's event loop.
    private io.vertx.core.@Nullable Future<String> latest;

    MetricsListener(Vertx vertx, Scrape scrape) {
        this.vertx = vertx;
        this.scrape = scrape;
    }

    void start(@Observes StartupEvent event, Settings settings) {
        settings.metricsPort()
                .ifPresent(port -> vertx.createHttpServer(new HttpServerOptions()
                                .setIdleTimeout(IDLE_SECONDS)
                                .setHttp2ClearTextEnabled(false))
                        .requestHandler(this::answer)
                        .listen(port, settings.host())
                        .toCompletionStage()
                        .toCompletableFuture()
                        .join());
    }

    private void answer(HttpServerRequest request) {
        HttpServerResponse response = request.response();
        if (!"/metrics".equals(request.path())) {
            response.setStatusCode(404).end("This port serves only /metrics.\n");
            return;
        }
        // Requests that arrive during a scrape share it, so that none pile up behind a slow database.
        if (latest == null || latest.isComplete()) {
            latest = vertx.executeBlocking(scrape::text, false);
        }
        latest.onComplete(
                text -> response.putHeader(HttpHeaders.CONTENT_TYPE, PrometheusTextFormatWriter.CONTENT_TYPE)
                        .end(text),
                failure -> {
                    LOG.error("Could not collect the metrics", failure);
                    response.setStatusCode(500).end();
                });
    }
}
