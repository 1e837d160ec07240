package dev.postrider.base.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.postrider.base.settings.Setting;
import dev.postrider.base.settings.StartupRefusal;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Runs PostgreSQL's programs, which refuse to run as root. */
final class PostgresPrograms {
    private static final int ROOT = 0;
    private static final int NOBODY = 65_534;

    /** In a user namespace of its own, root keeps its files but is no longer user 0. */
    private static final List<String> UNSHARE = List.of("unshare", "-U");

    /** Where namespaces are forbidden, as in most containers: user nobody, still able to enter root's folders. */
    private static final List<String> SETPRIV = List.of(
            "setpriv",
            "--reuid=" + NOBODY,
            "--regid=" + NOBODY,
            "--clear-groups",
            "--securebits=+no_setuid_fixup",
            "--inh-caps=+dac_override",
            "--ambient-caps=+dac_override");

    private final Path home;
    private final List<String> prefix;
    private final int user;

    private PostgresPrograms(Path home, List<String> prefix, int user) {
        this.home = home;
        this.prefix = prefix;
        this.user = user;
    }

    static PostgresPrograms in(Path home, int user) {
        if (user != ROOT) {
            return new PostgresPrograms(home, List.of(), user);
        }
        List<String> failures = new ArrayList<>();
        for (PostgresPrograms way :
                List.of(new PostgresPrograms(home, UNSHARE, ROOT), new PostgresPrograms(home, SETPRIV, NOBODY))) {
            try {
                way.run("", "pg_ctl", "--version");
                return way;
            } catch (IOException e) {
                failures.add(String.valueOf(e.getMessage()));
            }
        }
        throw new StartupRefusal("The embedded database cannot run as root here; run as another user or set %s (%s)"
                .formatted(Setting.DATABASE_URL.variable(), String.join("; ", failures)));
    }

    /** PostgreSQL insists on owning its directory alone, which a restore or a move between machines can undo. */
    void adopt(Path directory) throws IOException {
        if (!Files.getAttribute(directory, "unix:uid").equals(user)) {
            try (Stream<Path> tree = Files.walk(directory)) {
                // The directory itself comes last, so that an interrupted run is taken up again.
                for (Path path : tree.sorted(Comparator.reverseOrder()).toList()) {
                    Files.setAttribute(path, "unix:uid", user, LinkOption.NOFOLLOW_LINKS);
                    Files.setAttribute(path, "unix:gid", user, LinkOption.NOFOLLOW_LINKS);
                }
            }
        }
        Files.setPosixFilePermissions(directory, DataFolder.OWNER_ONLY);
    }

    /** Waits for the program, and throws with its output if it fails. */
    void run(String input, String program, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(prefix);
        command.add(home.resolve("bin").resolve(program).toString());
        command.addAll(List.of(arguments));
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(home.toFile()).redirectErrorStream(true);
        // Keeps out our secrets, and PG* variables that were meant for another server.
        builder.environment().keySet().retainAll(Set.of("PATH", "LD_LIBRARY_PATH"));
        builder.environment().put("LC_ALL", "C");
        Process process = builder.start();
        try (OutputStream stdin = process.getOutputStream()) {
            stdin.write(input.getBytes(UTF_8));
        }
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        try {
            if (process.waitFor() != 0) {
                throw new IOException(program + " failed: " + output.strip());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("Interrupted while waiting for " + program);
        }
    }
}
