package dev.postrider.cli.doctor;

import dev.postrider.base.embedded.EmbeddedPostgres;
import dev.postrider.base.settings.Database;
import dev.postrider.base.settings.Setting;
import dev.postrider.base.settings.Settings;
import dev.postrider.base.settings.StartupRefusal;
import dev.postrider.base.settings.Variables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Finds the installation that {@code serve} would run, and checks it. */
public final class Doctor {
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final Duration LONG_TRANSACTION = Duration.ofMinutes(5);

    private static final String UNUSED_URL = "postgres://localhost/postrider";

    private final Consumer<Database> preflight;
    private final Clock clock;
    private final Duration patience;
    private final Duration longTransaction;

    /** @param preflight throws {@link StartupRefusal} for a database on which a node would not start */
    public Doctor(Consumer<Database> preflight) {
        this(preflight, Clock.systemUTC(), PATIENCE, LONG_TRANSACTION);
    }

    Doctor(Consumer<Database> preflight, Clock clock, Duration patience, Duration longTransaction) {
        this.preflight = preflight;
        this.clock = clock;
        this.patience = patience;
        this.longTransaction = longTransaction;
    }

    public Report examine(Variables variables) {
        if (variables.given(Setting.DATABASE_URL).isPresent()) {
            return withDatabase(Settings.parse(variables));
        }
        Path folder = Settings.checkForEmbedded(variables);
        if (!EmbeddedPostgres.exists(folder)) {
            return withoutDatabase(variables, folder, beforeFirstStart(folder));
        }
        Optional<String> running = EmbeddedPostgres.runningUrl(folder);
        if (running.isPresent()) {
            return withDatabase(embedded(variables, folder, running.get()));
        }
        try (EmbeddedPostgres postgres = EmbeddedPostgres.start(folder)) {
            // Ctrl-C does not reach the server.
            Runtime.getRuntime().addShutdownHook(new Thread(postgres::close));
            return withDatabase(embedded(variables, folder, postgres.url()));
        } catch (StartupRefusal e) {
            return withoutDatabase(
                    variables,
                    folder,
                    Finding.failed(
                            String.valueOf(e.getMessage()),
                            "Run this as the folder's owner, and read database.log there."));
        }
    }

    private Report withDatabase(Settings settings) {
        try (DatabaseSession session = new DatabaseSession(settings.database())) {
            DatabaseChecks database = new DatabaseChecks(session, settings);
            return report(
                    settings,
                    List.of(
                            Check.of("database", () -> database.reachable(preflight)),
                            session.check("writable", () -> List.of(database.writable())),
                            session.check(
                                    "durability", () -> Durability.of(session).findings()),
                            session.check("connections", () -> List.of(database.connections())),
                            session.check("transactions", () -> List.of(database.transactions(longTransaction))),
                            session.check("clock", () -> List.of(database.skew(clock))),
                            session.check("encryption key", () -> List.of(database.encryptionKey())),
                            session.check("upgrade", () -> List.of(database.upgrade()))));
        }
    }

    private Report withoutDatabase(Variables variables, Path folder, Finding why) {
        return report(embedded(variables, folder, UNUSED_URL), List.of(Check.of("database", () -> why)));
    }

    private Report report(Settings settings, List<Check> ofDatabase) {
        return Report.of(
                List.of(
                        ofDatabase,
                        List.of(new Check(
                                "public URL", () -> PublicUrlCheck.findings(settings, patience.dividedBy(2)))),
                        List.of(Check.of("proxy", () -> OutboundChecks.proxy(settings))),
                        List.of(Check.of(
                                "mail",
                                () -> MailCheck.finding(
                                        settings, patience.multipliedBy(4).dividedBy(5)))),
                        List.of(new Check("trusted CAs", () -> OutboundChecks.authorities(settings, clock.instant())))),
                patience);
    }

    private static Finding beforeFirstStart(Path folder) {
        Path existing = folder.toAbsolutePath();
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        return Files.isDirectory(existing) && Files.isWritable(existing)
                ? Finding.ok("There is none yet. The first start makes an embedded one in " + folder + ".")
                : Finding.failed(
                        "The embedded database cannot be made, since " + existing
                                + " is not a folder that this user can write to.",
                        "Set %s to another folder, or set %s."
                                .formatted(Setting.DATA_DIR.variable(), Setting.DATABASE_URL.variable()));
    }

    /** Unlike a node, this makes no secret that is missing. */
    private static Settings embedded(Variables variables, Path folder, String url) {
        String key;
        try {
            key = Files.readString(EmbeddedPostgres.keyFile(folder));
        } catch (IOException e) {
            key = EmbeddedPostgres.UNMADE_SECRET;
        }
        return Settings.parse(variables.orElse(Map.of(
                Setting.DATABASE_URL,
                url,
                Setting.ADMIN_TOKEN,
                EmbeddedPostgres.UNMADE_SECRET,
                Setting.ENCRYPTION_KEY,
                key)));
    }
}
