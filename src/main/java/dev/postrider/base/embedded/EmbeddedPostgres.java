package dev.postrider.base.embedded;

import dev.postrider.base.settings.Setting;
import dev.postrider.base.settings.StartupRefusal;
import dev.postrider.base.settings.Variables;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;

/** A running PostgreSQL in a data folder: durable, behind a password, on a free loopback port. */
public final class EmbeddedPostgres implements AutoCloseable {
    /** Stands in for a secret that is not made. No data is under it. */
    public static final String UNMADE_SECRET = Base64.getEncoder().encodeToString(new byte[32]);

    private static final String ADMIN_TOKEN_FILE = "admin-token";
    private static final String KEY_FILE = "encryption-key";
    private static final String PASSWORD_FILE = "database-password";
    private static final String CLUSTER_FOLDER = "database";
    private static final Base64.Encoder URL_SAFE = Base64.getUrlEncoder().withoutPadding();

    private final DataFolder folder;
    private final PostgresServer server;
    private final String ownerPassword;
    private final String superuserPassword;
    private final int port;
    private boolean closed;

    private EmbeddedPostgres(DataFolder folder, Path home) throws IOException {
        this.folder = folder;
        PostgresPrograms programs = PostgresPrograms.in(home, folder.user());
        server = new PostgresServer(programs, folder.resolve(CLUSTER_FOLDER), folder.resolve("database.log"));
        ownerPassword = folder.secret(PASSWORD_FILE, URL_SAFE);
        superuserPassword = folder.secret("database-superuser-password", URL_SAFE);
        server.createIfMissing(superuserPassword, ownerPassword);
        port = freePort();
        server.start(port);
    }

    public static EmbeddedPostgres start(Path dataDir) {
        return start(dataDir, dataDir);
    }

    /** Keeps the unpacked programs under {@code binariesParent}, which several databases may share. */
    public static EmbeddedPostgres start(Path dataDir, Path binariesParent) {
        Binaries binaries = Binaries.forThisPlatform();
        try {
            DataFolder folder = DataFolder.lock(dataDir);
            try {
                return new EmbeddedPostgres(folder, binaries.unpackInto(binariesParent));
            } catch (IOException | RuntimeException e) {
                folder.close();
                throw e;
            }
        } catch (IOException e) {
            throw refusal(dataDir, e);
        }
    }

    /** The variables with this database's URL, and with the folder's own secrets for those that are unset. */
    public Variables complete(Variables variables) {
        Map<Setting, String> supplied = new EnumMap<>(Setting.class);
        supplied.put(Setting.DATABASE_URL, url());
        try {
            if (variables.given(Setting.ADMIN_TOKEN).isEmpty()) {
                supplied.put(Setting.ADMIN_TOKEN, folder.secret(ADMIN_TOKEN_FILE, URL_SAFE));
            }
            if (variables.given(Setting.ENCRYPTION_KEY).isEmpty()) {
                supplied.put(Setting.ENCRYPTION_KEY, folder.secret(KEY_FILE, Base64.getEncoder()));
            }
        } catch (IOException e) {
            throw refusal(folder.resolve(""), e);
        }
        return variables.orElse(supplied);
    }

    public static Path adminTokenFile(Path dataDir) {
        return dataDir.resolve(ADMIN_TOKEN_FILE);
    }

    public static Path keyFile(Path dataDir) {
        return dataDir.resolve(KEY_FILE);
    }

    public static boolean exists(Path dataDir) {
        return Files.isDirectory(dataDir.resolve(CLUSTER_FOLDER));
    }

    /** The URL of the database in this folder, if another process has it running. */
    public static Optional<String> runningUrl(Path dataDir) {
        try {
            Optional<Integer> port =
                    PostgresServer.runningPort(dataDir.toRealPath().resolve(CLUSTER_FOLDER));
            String password = Files.readString(dataDir.resolve(PASSWORD_FILE)).strip();
            return port.map(found -> url(PostgresServer.OWNER, password, found));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    public int port() {
        return port;
    }

    /** The database that Postrider uses, as its owner, who is no superuser. */
    public String url() {
        return url(PostgresServer.OWNER, ownerPassword, port);
    }

    public String superuserUrl() {
        return url(PostgresServer.SUPERUSER, superuserPassword, port);
    }

    /** The server's main process, if it is alive. */
    public Optional<ProcessHandle> process() {
        try {
            return server.server();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Starts the server again on the same port if it has died, and tells whether it had. */
    public synchronized boolean revive() {
        if (closed || process().isPresent()) {
            return false;
        }
        try {
            server.start(port);
            return true;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        try (folder) {
            server.stop();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String url(String role, String password, int port) {
        return "postgres://%s:%s@127.0.0.1:%s/%s".formatted(role, password, port, role);
    }

    public static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    private static StartupRefusal refusal(Path dataDir, IOException e) {
        // The message of a file error is often only the path; its class says what went wrong.
        String reason = e instanceof FileSystemException
                ? e.getClass().getSimpleName().replace("Exception", "") + ": " + e.getMessage()
                : e.getMessage();
        return new StartupRefusal(
                "The embedded database cannot start in %s %s: %s"
                        .formatted(Setting.DATA_DIR.variable(), dataDir, reason),
                e);
    }
}
