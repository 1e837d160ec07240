package dev.postrider.upgrade.data;

import dev.postrider.base.settings.Database;
import dev.postrider.base.settings.Setting;
import dev.postrider.base.settings.Settings;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.SteppedClock;
import dev.postrider.testing.TestDatabase;
import dev.postrider.testing.TestPostgres;
import dev.postrider.upkeep.backup.Restore;
import dev.postrider.wire.egress.LoopbackProxy;
import io.quarkus.test.common.QuarkusTestResourceLifecycleManager;
import io.quarkus.test.junit.QuarkusTestProfile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.flywaydb.core.Flyway;

/**
 * Gives the server in this process a release's data, at that release's schema, so that start-up migrates it. The clock
 * stands at the time of the backup, so nothing in it ever expires.
 */
public final class RestoredDatabase implements QuarkusTestResourceLifecycleManager {
    private static final String RECORDING = "test.recording";

    /** Names a folder of {@code src/test/resources/releases}, and the server's roles. */
    public abstract static class Profile implements QuarkusTestProfile {
        private final Map<String, String> arguments;

        Profile(String recording, String roles) {
            arguments = Map.of(RECORDING, recording, Setting.ROLES.variable(), roles);
        }

        @Override
        public List<TestResourceEntry> testResources() {
            return List.of(new TestResourceEntry(RestoredDatabase.class, arguments));
        }

        @Override
        public boolean disableGlobalTestResources() {
            return true;
        }
    }

    private final TestDatabase empty = new TestDatabase();
    private Map<String, String> arguments;
    private Recording recording;
    private StandInReceivers receivers;
    private PendingWork pendingWork;
    private LoopbackProxy.Running proxy;

    @Override
    public void init(Map<String, String> given) {
        arguments = given;
        recording = Recording.named(given.get(RECORDING));
    }

    @Override
    public Map<String, String> start() {
        Installation installation = recording.installation();
        receivers = new StandInReceivers(installation);
        proxy = divertToReceivers(installation.tls());

        Map<String, String> config = empty.start();
        config.putAll(arguments);
        config.put(Setting.ENCRYPTION_KEY.variable(), installation.encryptionKey());
        config.put(Setting.ADMIN_TOKEN.variable(), installation.tokens().get(Installation.OPERATOR));
        config.put(Setting.EGRESS_PROXY.variable(), proxy.url());
        try {
            Restore restore = recording.backup().open();
            load(restore, Settings.database(config::get));
            config.put(SteppedClock.STANDS_AT, restore.takenAt().toString());
        } catch (IOException | SQLException e) {
            throw new IllegalStateException("Could not restore " + recording.folder(), e);
        }

        String url = config.get(Setting.DATABASE_URL.variable());
        pendingWork = new PendingWork(url);
        // Leases are on the database's clock. This changes something only if today is before the day of the backup.
        TestPostgres.execute(url, """
                update postrider.outbox set leased_until = now() where leased_until > now();
                update postrider.node set leased_until = now() where leased_until > now()""");
        return config;
    }

    @Override
    public void inject(TestInjector injector) {
        for (Object field : List.of(recording, receivers, pendingWork)) {
            injector.injectIntoFields(field, new TestInjector.MatchesType(field.getClass()));
        }
    }

    @Override
    public void stop() {
        empty.stop();
        try {
            if (proxy != null) {
                proxy.listener().close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The stored URLs name ports that may be another program's by now, so no connection may go to them. */
    private static LoopbackProxy.Running divertToReceivers(Installation.MutualTls tls) {
        int tlsPort = Receiver.listenWithTls(tls.serverIdentity(), tls.clientCertificate());
        return LoopbackProxy.diverting(stored -> stored == tls.port() ? tlsPort : Receiver.port());
    }

    private static void load(Restore restore, Database database) throws IOException, SQLException {
        Flyway.configure()
                .dataSource(database.withoutSocketTimeout())
                .schemas("postrider")
                .target(restore.schemaVersion())
                .load()
                .migrate();
        restore.into(database);
    }
}
