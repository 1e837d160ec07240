package dev.postrider.tenancy.gate;

import dev.postrider.base.settings.OperatorUrl;
import dev.postrider.base.settings.Setting;
import dev.postrider.base.settings.Settings;
import dev.postrider.base.settings.StartupRefusal;
import io.quarkus.arc.Unremovable;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.vertx.http.HttpServerOptionsCustomizer;
import io.quarkus.vertx.http.runtime.VertxHttpRecorder;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.interceptor.Interceptor;
import java.util.concurrent.CompletionException;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Opens the operators' port with the options and the routes of the main one. Only {@link Entrance} tells them apart. */
@Singleton
@Unremovable
final class AdminListener implements HttpServerOptionsCustomizer {
    private static final Logger LOG = Logger.getLogger(AdminListener.class);

    private final Vertx vertx;
    private final Settings settings;
    private volatile @Nullable HttpServer server;

    AdminListener(Vertx vertx, Settings settings) {
        this.vertx = vertx;
        this.settings = settings;
    }

    /** Quarkus calls this just before it opens the main port, so a node that answers there has both. */
    @Override
    public void customizeHttpServer(HttpServerOptions main) {
        settings.adminPort().ifPresent(port -> listen(new HttpServerOptions(main).setPort(port)));
    }

    /** After the gate has drained both ports, and before what serves requests is stopped. */
    void close(@Observes @Priority(Interceptor.Priority.PLATFORM_BEFORE) ShutdownEvent event) {
        HttpServer open = server;
        if (open != null) {
            open.close().toCompletionStage().toCompletableFuture().join();
        }
    }

    private void listen(HttpServerOptions options) {
        try {
            server = vertx.createHttpServer(options)
                    .requestHandler(VertxHttpRecorder.getRootHandler())
                    .listen()
                    .toCompletionStage()
                    .toCompletableFuture()
                    .join();
        } catch (CompletionException e) {
            // Without the cause, in which Quarkus would see a failure of the main port.
            throw new StartupRefusal("Cannot listen on %s %s, %s %s: %s"
                    .formatted(
                            Setting.HOST.variable(),
                            options.getHost(),
                            Setting.ADMIN_PORT.variable(),
                            options.getPort(),
                            e.getCause()));
        }
        LOG.infof("Operator credentials work only on %s", OperatorUrl.of(settings));
    }
}
