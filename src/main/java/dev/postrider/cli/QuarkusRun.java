package dev.postrider.cli;

import dev.postrider.base.settings.QuarkusSettings;
import dev.postrider.base.settings.Setting;
import dev.postrider.base.settings.Settings;
import dev.postrider.base.settings.StartupRefusal;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.QuarkusApplication;
import io.quarkus.runtime.QuarkusBindException;
import java.sql.SQLException;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.flywaydb.core.api.FlywayException;
import org.jspecify.annotations.Nullable;

/** Boots Quarkus, returns when it has stopped, and throws instead of logging if it could not start. */
public final class QuarkusRun implements QuarkusApplication {
    /** A prepared statement exists already, or does not: it was prepared on another of a pooler's connections. */
    private static final Set<String> STATEMENT_MIXED_UP = Set.of("42P05", "26000");

    // Static because Quarkus makes the instance, and runs once in a process.
    private static final AtomicReference<@Nullable Throwable> FAILURE = new AtomicReference<>();
    private static volatile Runnable whenUp = () -> {};

    static void serve(Settings settings, Runnable action) {
        whenUp = action;
        boot(settings, QuarkusRun.class);
    }

    /** Goes as far as the migrations: no port is opened and no start-up observer runs. */
    static void migrate(Settings settings) {
        System.setProperty("quarkus.init-and-exit", "true");
        boot(settings, null);
    }

    static void migrateTo(Settings settings, String version) {
        QuarkusSettings.migrateOnlyTo(version);
        migrate(settings);
    }

    @Override
    public int run(String... args) {
        // Off the main thread, so that a signal need not wait for the action to end.
        Thread action = new Thread(whenUp, "when-up");
        action.setDaemon(true);
        action.setUncaughtExceptionHandler((thread, failure) -> {
            FAILURE.set(failure);
            Quarkus.asyncExit();
        });
        action.start();
        Quarkus.waitForExit();
        return 0;
    }

    private static void boot(Settings settings, @Nullable Class<QuarkusRun> application) {
        QuarkusSettings.install(settings);
        // Quarkus reads .env and config/application.properties under user.dir, where they may be another program's.
        // Relative paths are not affected: the JVM resolves them against the value that it started with.
        System.setProperty("user.dir", System.getProperty("java.home"));
        Quarkus.run(application, (exitCode, failure) -> {
            if (exitCode != 0) {
                FAILURE.compareAndSet(null, failure);
            }
        });
        Throwable failure = FAILURE.get();
        if (failure != null) {
            throw explained(failure, settings);
        }
    }

    private static RuntimeException explained(Throwable failure, Settings settings) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof SQLException refused
                    && STATEMENT_MIXED_UP.contains(String.valueOf(refused.getSQLState()))) {
                return new StartupRefusal(
                        "Behind a pooler in transaction mode, set %s=true. The database %s said: %s"
                                .formatted(Setting.DATABASE_POOLER.variable(), settings.database(), cause.getMessage()),
                        cause);
            }
        }
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof QuarkusBindException) {
                return Preflight.cannotListen(settings, Setting.PORT, settings.port(), cause);
            }
            if (cause instanceof FlywayException) {
                return new StartupRefusal(
                        "Cannot migrate the database " + settings.database() + ": " + cause.getMessage(), cause);
            }
        }
        return failure instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(failure);
    }
}
