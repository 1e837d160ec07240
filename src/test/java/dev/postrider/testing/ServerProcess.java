package dev.postrider.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.postrider.base.settings.Setting;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.awaitility.core.ConditionTimeoutException;

/**
 * The packaged jar as a real process, in a temporary folder and on a free port, both of which it keeps when started
 * again. Closing it kills the process and its embedded database, and deletes the folder.
 */
public final class ServerProcess implements AutoCloseable {
    public static final Path JAR = Path.of("target", "postrider.jar").toAbsolutePath();
    private static final Duration TIMEOUT = Duration.ofMinutes(2);

    private final Path folder = Scratch.folder();
    private final Map<String, String> environment = new HashMap<>();
    // Tests are short-lived, so the optimising compiler only costs them time.
    private final List<String> jvmFlags =
            new ArrayList<>(List.of("-XX:TieredStopAtLevel=1", "-XX:ReservedCodeCacheSize=240m", "-XX:+UseSerialGC"));
    private final Thread closeOnExit = new Thread(this::remove);
    private List<String> wrapper = List.of();
    private Path jar = JAR;
    private volatile Process process;

    public ServerProcess() {
        jvmFlags.addAll(ClassArchive.flags());
        with(Setting.PORT, String.valueOf(Scratch.freePort()));
        Runtime.getRuntime().addShutdownHook(closeOnExit);
    }

    public ServerProcess with(Setting setting, String value) {
        return withVariable(setting.variable(), value);
    }

    public ServerProcess withVariable(String name, String value) {
        environment.put(name, value);
        return this;
    }

    /** An external database, with the admin token and encryption key of {@link TestDatabase}. */
    public ServerProcess withDatabase(String url) {
        return with(Setting.DATABASE_URL, url)
                .with(Setting.ADMIN_TOKEN, TestDatabase.ADMIN_TOKEN)
                .with(Setting.ENCRYPTION_KEY, TestDatabase.ENCRYPTION_KEY);
    }

    /** Lets the server deliver to a test's plain-HTTP receiver on 127.0.0.1. */
    public ServerProcess withLoopbackReceivers() {
        return with(Setting.HTTPS_ONLY, "false").with(Setting.ALLOWED_SUBNETS, "127.0.0.1/32");
    }

    /** Serves metrics on another free port, for {@link #scrape()}. */
    public ServerProcess withMetrics() {
        return with(Setting.METRICS_PORT, String.valueOf(Scratch.freePort()));
    }

    public ServerProcess withJvmFlags(String... flags) {
        jvmFlags.addAll(List.of(flags));
        return this;
    }

    /** Runs another build from its next start on, such as a release. */
    public ServerProcess withJar(Path other) {
        jar = other.toAbsolutePath();
        return this;
    }

    /** Runs Java through a program that execs it, such as setsid. */
    public ServerProcess through(String... command) {
        wrapper = List.of(command);
        return this;
    }

    /** For a test that is root: runs as another user, on a copy of the jar that this user can read. */
    public ServerProcess asUser(int id) throws IOException {
        jar = Files.copy(JAR, folder.resolve("postrider.jar"));
        Files.setAttribute(folder, "unix:uid", id);
        return through("setpriv", "--reuid=" + id, "--regid=" + id, "--clear-groups");
    }

    /** Runs {@code serve}, and returns when it answers HTTP. */
    public ServerProcess start() {
        return launch("serve").awaitListening();
    }

    /** Runs a command to its end, and gives its exit code. */
    public int run(String... arguments) {
        return launch(arguments).awaitExit();
    }

    /** Starts a command without waiting. The output of the previous one is dropped. */
    public ServerProcess launch(String... arguments) {
        if (isAlive()) {
            throw new IllegalStateException("The previous process is still running");
        }
        ProcessBuilder builder = command(arguments)
                .redirectOutput(folder.resolve("stdout").toFile())
                .redirectError(folder.resolve("stderr").toFile());
        try {
            process = builder.start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return this;
    }

    /** Runs another command in the same folder and environment, checks that it succeeds, and gives its output. */
    public String runBeside(String input, String... arguments) {
        try {
            Process other = command(arguments).redirectErrorStream(true).start();
            try (OutputStream stdin = other.getOutputStream()) {
                stdin.write(input.getBytes(StandardCharsets.UTF_8));
            }
            String output = new String(other.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            assertThat(other.onExit().join().exitValue()).as(output).isZero();
            return output;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private ProcessBuilder command(String... arguments) {
        List<String> command = new ArrayList<>(wrapper);
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.add("-Djava.io.tmpdir=" + folder);
        command.addAll(jvmFlags);
        command.addAll(List.of("-jar", jar.toString()));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
        // The JVM announces its *OPTIONS variables on stderr.
        builder.environment().keySet().removeIf(name -> name.matches("POSTRIDER_.*|QUARKUS_.*|.*JAVA_.*OPTIONS"));
        builder.environment().putAll(environment);
        return builder;
    }

    public ServerProcess awaitListening() {
        return awaitWhileAlive("answer HTTP", this::answers);
    }

    public ServerProcess awaitOutput(String text) {
        return awaitWhileAlive("print " + text, () -> output().contains(text));
    }

    public int awaitExit() {
        awaitUntil("exit", () -> !isAlive());
        return process.exitValue();
    }

    /** Sends SIGTERM; follow with {@link #awaitExit()}. */
    public ServerProcess terminate() {
        process.destroy();
        return this;
    }

    /** Sends SIGKILL and waits. An embedded database lives on, as it would after a real crash. */
    public void kill() {
        process.destroyForcibly().onExit().join();
    }

    public void freeze() {
        signal("STOP", process.pid());
    }

    public void thaw() {
        signal("CONT", process.pid());
    }

    /** Signals the whole process group, as a terminal does; the server must have been run through setsid. */
    public void signalGroup(String name) {
        signal(name, -process.pid());
    }

    public boolean isAlive() {
        return process != null && process.isAlive();
    }

    public int port() {
        return Integer.parseInt(environment.get(Setting.PORT.variable()));
    }

    public URI url() {
        return URI.create("http://127.0.0.1:" + port());
    }

    public String scrape() {
        URI metrics = URI.create("http://127.0.0.1:" + environment.get(Setting.METRICS_PORT.variable()));
        return new Api(metrics, null).get("/metrics").text();
    }

    /** The working directory. */
    public Path folder() {
        return folder;
    }

    public Path dataDir() {
        String usual = Files.exists(folder.resolve(".postrider-demo")) ? ".postrider-demo" : ".postrider";
        return folder.resolve(environment.getOrDefault(Setting.DATA_DIR.variable(), usual));
    }

    public String adminToken() {
        String given = environment.get(Setting.ADMIN_TOKEN.variable());
        return given != null ? given : read(dataDir().resolve("admin-token")).strip();
    }

    /** The URL of the embedded database, while it runs. */
    public String embeddedUrl() {
        String password = read(dataDir().resolve("database-password")).strip();
        return "postgres://postrider:%s@127.0.0.1:%s/postrider"
                .formatted(password, pidFile().get(3));
    }

    /** The main process of the embedded database, if one is running in this server's own folder. */
    public Optional<ProcessHandle> embeddedProcess() {
        return pidFile().stream()
                .findFirst()
                .flatMap(pid -> ProcessHandle.of(Long.parseLong(pid)))
                .filter(found -> found.info().commandLine().orElse("").contains(folder.toString()));
    }

    public String stdout() {
        return read(folder.resolve("stdout"));
    }

    public String stderr() {
        return read(folder.resolve("stderr"));
    }

    public String output() {
        return stdout() + stderr();
    }

    @Override
    public void close() {
        remove();
        Runtime.getRuntime().removeShutdownHook(closeOnExit);
    }

    private synchronized void remove() {
        if (isAlive()) {
            List<ProcessHandle> children = process.descendants().toList();
            kill();
            children.forEach(ProcessHandle::destroyForcibly);
        }
        // An immediate shutdown, unlike SIGKILL, frees the server's shared memory.
        embeddedProcess().ifPresent(postgres -> signal("QUIT", postgres.pid()));
        awaitUntil("stop its database", () -> embeddedProcess().isEmpty());
        Scratch.delete(folder);
    }

    private ServerProcess awaitWhileAlive(String goal, Callable<Boolean> reached) {
        awaitUntil(goal, () -> {
            boolean wasAlive = isAlive();
            if (reached.call()) {
                return true;
            }
            if (!wasAlive) {
                throw new AssertionError("The process ended, and did not " + goal + ":\n" + output());
            }
            return false;
        });
        return this;
    }

    private void awaitUntil(String goal, Callable<Boolean> reached) {
        try {
            await().atMost(TIMEOUT).pollInterval(Duration.ofMillis(50)).until(reached);
        } catch (ConditionTimeoutException e) {
            throw new AssertionError("The process did not " + goal + ":\n" + output(), e);
        }
    }

    private boolean answers() {
        try {
            HttpURLConnection http =
                    (HttpURLConnection) url().resolve("/api/v1/health").toURL().openConnection(Proxy.NO_PROXY);
            http.setReadTimeout(5_000);
            http.setRequestProperty("Connection", "close");
            return http.getResponseCode() > 0;
        } catch (IOException e) {
            return false;
        }
    }

    private List<String> pidFile() {
        return read(dataDir().resolve("database/postmaster.pid")).lines().toList();
    }

    /** Empty if the file is not there. */
    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
        } catch (NoSuchFileException e) {
            return "";
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void signal(String name, long id) {
        try {
            Process kill = new ProcessBuilder("sh", "-c", "kill -s " + name + " -- " + id).start();
            if (kill.onExit().join().exitValue() != 0) {
                throw new IllegalStateException("Could not send SIG" + name + " to " + id);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
