package dev.postrider.dispatch;

import dev.postrider.base.connection.ServerState;
import dev.postrider.base.settings.Database;
import dev.postrider.base.settings.Settings;
import dev.postrider.outbox.Wakeups;
import jakarta.inject.Singleton;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import org.jboss.logging.Logger;
import org.postgresql.PGConnection;

/** Hears the wake-ups of other nodes, on a connection of its own. A pooler does not pass them on; polling covers that. */
@Singleton
final class WakeupListener {
    private static final Logger LOG = Logger.getLogger(WakeupListener.class);
    private static final int CHECK_MILLIS = 5000;
    private static final long RECONNECT_MILLIS = 1000;

    private final Database database;
    private final ClaimerWakeup wakeup;
    private final Thread thread = new Thread(this::run, "postrider-listener");

    WakeupListener(Settings settings, ClaimerWakeup wakeup) {
        this.database = settings.database().onPrimary();
        this.wakeup = wakeup;
    }

    void start() {
        if (!database.pooler()) {
            thread.setDaemon(true);
            thread.start();
        }
    }

    void stop() {
        thread.interrupt();
    }

    /** After {@link #stop} and a wake-up: an interrupt alone does not end the wait on the socket. */
    void awaitStop() throws InterruptedException {
        thread.join(RECONNECT_MILLIS);
    }

    private void run() {
        try {
            while (true) {
                listen();
                Thread.sleep(RECONNECT_MILLIS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void listen() {
        try (Connection connection = database.unpooled().getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute("listen " + Wakeups.CHANNEL);
            while (!thread.isInterrupted()) {
                if (connection.unwrap(PGConnection.class).getNotifications(CHECK_MILLIS).length > 0) {
                    wakeup.wakeForParkedWork();
                } else if (!ServerState.takesWrites(connection, CHECK_MILLIS / 1000)) {
                    return;
                }
            }
        } catch (SQLException e) {
            LOG.debugf("Lost the connection for wake-ups, and will make another: %s", e.getMessage());
        }
    }
}
