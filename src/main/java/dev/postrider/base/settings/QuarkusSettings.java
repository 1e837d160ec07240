package dev.postrider.base.settings;

import io.smallrye.config.Expressions;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.Map;
import org.eclipse.microprofile.config.Config;
import org.jspecify.annotations.Nullable;

/** Carries {@link Settings} into Quarkus: as a bean, and as the properties that follow from them. */
@Singleton
public final class QuarkusSettings {
    /** Work that has a connection's turn needs a thread, and scheduled methods must find one besides. */
    private static final int THREADS_WITHOUT_A_TURN = 48;

    private static volatile @Nullable Settings installed;

    private static volatile String lastMigration = "latest";

    QuarkusSettings() {}

    /** Has the application that is about to start migrate no further than this version. */
    public static void migrateOnlyTo(String version) {
        lastMigration = version;
    }

    static String lastMigration() {
        return lastMigration;
    }

    /** Makes these the settings of the Quarkus application that this process is about to start. */
    public static void install(Settings settings) {
        installed = settings;
        properties(settings).forEach(System::setProperty);
        // The gate does this check. Quarkus would answer before the gate can count what a connection sends ahead.
        System.setProperty("vertx.disableURIValidation", "true");
    }

    /** The properties that vary; the fixed ones are in application.properties. */
    public static Map<String, String> properties(Settings settings) {
        LogLevel level = settings.logLevel();
        LogLevel libraryLevel = level == LogLevel.ERROR ? level : LogLevel.WARN;
        return Map.of(
                "quarkus.http.host",
                settings.host(),
                "quarkus.http.port",
                String.valueOf(settings.port()),
                "quarkus.datasource.jdbc.url",
                settings.database().onPrimary().jdbcUrl(),
                "quarkus.datasource.jdbc.max-size",
                String.valueOf(settings.database().poolSize()),
                "quarkus.thread-pool.max-threads",
                String.valueOf(settings.database().poolSize() + THREADS_WITHOUT_A_TURN),
                "quarkus.log.level",
                libraryLevel.name(),
                "quarkus.log.category.\"dev.postrider\".level",
                level.name(),
                settings.logFormat() == LogFormat.JSON
                        ? "quarkus.log.console.json.enabled"
                        : "quarkus.log.console.filter",
                settings.logFormat() == LogFormat.JSON ? "true" : "text-log");
    }

    /** Tests start Quarkus without our main method, and give the variables as configuration properties. */
    @Produces
    @Singleton
    Settings settings(Config config) {
        Settings settings = installed;
        return settings != null
                ? settings
                : Expressions.withoutExpansion(
                        () -> Settings.parse(name -> config.getConfigValue(name).getValue()));
    }
}
