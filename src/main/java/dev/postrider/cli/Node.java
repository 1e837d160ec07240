package dev.postrider.cli;

import dev.postrider.base.connection.NameCache;
import dev.postrider.base.embedded.EmbeddedPostgres;
import dev.postrider.base.embedded.Watchdog;
import dev.postrider.base.settings.BadSetting;
import dev.postrider.base.settings.Database;
import dev.postrider.base.settings.Setting;
import dev.postrider.base.settings.Settings;
import dev.postrider.base.settings.StartupRefusal;
import dev.postrider.base.settings.Variables;
import dev.postrider.upkeep.keyrotation.StoredKeys;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jboss.logging.Logger;

/** Runs this process as a node: settings, then the database, then Quarkus, and down again in reverse. */
final class Node {
    // Before the first logger is made, which looks up this host's name.
    static {
        NameCache.shorten();
    }

    private static final Logger LOG = Logger.getLogger(Node.class);

    private Node() {}

    /**
     * Serves until the process is signalled or {@code Quarkus.asyncExit()} is called. {@code whenUp} runs on its own
     * thread once the server listens, and may look up beans; if it throws, the server stops and this throws too.
     */
    static void serve(Variables variables, Consumer<Settings> whenUp) {
        withDatabase(variables, settings -> {
            Preflight.checkPorts(settings);
            QuarkusRun.serve(settings, () -> {
                announce(variables, settings);
                whenUp.accept(settings);
            });
        });
    }

    /** Needs no secret but the database's, creates nothing, and shares an embedded database with a running node. */
    static void withExistingDatabase(Variables variables, Consumer<Database> work) {
        if (!isEmbedded(variables)) {
            work.accept(Settings.database(variables));
            return;
        }
        Path dataDir = Settings.dataDir(variables);
        if (!EmbeddedPostgres.exists(dataDir)) {
            throw new BadSetting(
                    Setting.DATA_DIR, "holds no database, and " + Setting.DATABASE_URL.variable() + " is not set");
        }
        EmbeddedPostgres.runningUrl(dataDir)
                .ifPresentOrElse(
                        url -> work.accept(Settings.database(variables.orElse(Map.of(Setting.DATABASE_URL, url)))),
                        () -> withDatabase(variables, settings -> work.accept(settings.database())));
    }

    static void withDatabase(Variables variables, Consumer<Settings> work) {
        withDatabase(variables, false, work);
    }

    /** For loading data that was encrypted elsewhere. */
    static void withDatabaseToFill(Variables variables, Consumer<Settings> work) {
        withDatabase(variables, true, work);
    }

    static boolean isEmbedded(Variables variables) {
        return variables.given(Setting.DATABASE_URL).isEmpty();
    }

    private static void withDatabase(Variables variables, boolean toFill, Consumer<Settings> work) {
        if (!isEmbedded(variables)) {
            Settings settings = Settings.parse(variables);
            Preflight.checkDatabase(settings.database());
            work.accept(settings);
            return;
        }
        Path dataDir = Settings.checkForEmbedded(variables);
        // After a signal, Quarkus must drain and PostgreSQL stop.
        ShutdownHold.during(() -> {
            try (EmbeddedPostgres postgres = EmbeddedPostgres.start(dataDir)) {
                Settings settings = settingsOf(postgres, variables, dataDir, toFill);
                Preflight.checkDatabase(settings.database());
                Watchdog.watch(postgres);
                work.accept(settings);
            }
        });
    }

    /**
     * Makes no key for data that is under another: the operator would keep its file for the right one. The stand-in
     * encrypts nothing, since no node starts without all the stored keys.
     */
    private static Settings settingsOf(EmbeddedPostgres postgres, Variables variables, Path dataDir, boolean toFill) {
        if (Files.notExists(EmbeddedPostgres.keyFile(dataDir))) {
            Settings withStandIn = Settings.parse(postgres.complete(
                    variables.orElse(Map.of(Setting.ENCRYPTION_KEY, EmbeddedPostgres.UNMADE_SECRET))));
            try {
                if (toFill || !StoredKeys.areAllIn(withStandIn)) {
                    return withStandIn;
                }
            } catch (SQLException e) {
                throw new StartupRefusal("Cannot read the embedded database: " + e.getMessage(), e);
            }
        }
        return Settings.parse(postgres.complete(variables));
    }

    private static void announce(Variables variables, Settings settings) {
        if (isEmbedded(variables)) {
            LOG.infof("Using the embedded database in %s", settings.dataDir());
        } else {
            LOG.infof("Using the database %s", settings.database());
        }
        if (variables.given(Setting.ADMIN_TOKEN).isEmpty()) {
            LOG.infof("The admin token is in %s", EmbeddedPostgres.adminTokenFile(settings.dataDir()));
        }
        String roles = settings.roles().stream()
                .sorted()
                .map(role -> role.name().toLowerCase(Locale.ROOT))
                .collect(Collectors.joining(" and "));
        LOG.infof("Postrider is listening on %s as %s", settings.localUrl(), roles);
    }
}
