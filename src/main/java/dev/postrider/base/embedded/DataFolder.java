package dev.postrider.base.embedded;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.postrider.base.settings.BadSetting;
import dev.postrider.base.settings.Setting;
import dev.postrider.base.settings.StartupRefusal;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.Comparator;
import java.util.Set;
import java.util.stream.Stream;

/** The owner-only data folder, locked to this process. What appears in it under its final name is complete. */
final class DataFolder implements AutoCloseable {
    static final Set<PosixFilePermission> OWNER_ONLY = Set.copyOf(PosixFilePermissions.fromString("rwx------"));

    private static final String LOCK = "postrider.lock";
    private static final SecureRandom RANDOM = new SecureRandom();

    private final Path path;
    private final FileChannel lock;

    private DataFolder(Path path, FileChannel lock) {
        this.path = path;
        this.lock = lock;
    }

    /** The system drops the lock when the process dies, however it dies. */
    static DataFolder lock(Path path) throws IOException {
        // pg_ctl passes the path through a shell, between double quotes.
        if (path.toString().matches("(?s).*[\"$`\\\\\\p{Cntrl}].*")) {
            throw new BadSetting(Setting.DATA_DIR, "must be a path without \", $, `, \\ or control characters");
        }
        Files.createDirectories(path);
        if (!Files.getPosixFilePermissions(path).equals(OWNER_ONLY)) {
            requireOwn(path);
            Files.setPosixFilePermissions(path, OWNER_ONLY);
        }
        FileChannel lock = FileChannel.open(path.resolve(LOCK), CREATE, WRITE);
        if (lock.tryLock() == null) {
            lock.close();
            throw new StartupRefusal("%s %s is in use by another Postrider; stop that one or choose another folder"
                    .formatted(Setting.DATA_DIR.variable(), path));
        }
        return new DataFolder(path.toRealPath(), lock);
    }

    /** Closing a shared folder such as /tmp to everyone else would break other programs. */
    private static void requireOwn(Path path) throws IOException {
        try (Stream<Path> entries = Files.list(path)) {
            if (!Files.exists(path.resolve(LOCK)) && entries.anyMatch(entry -> !entry.endsWith("lost+found"))) {
                throw new BadSetting(Setting.DATA_DIR, "holds other files; name a new or empty folder");
            }
        }
    }

    /** The id of the user that this process runs as, which Java only tells through a file that it makes. */
    int user() throws IOException {
        Path probe = Files.createFile(draftOf(resolve("user")));
        int user = (int) Files.getAttribute(probe, "unix:uid");
        Files.delete(probe);
        return user;
    }

    Path resolve(String name) {
        return path.resolve(name);
    }

    /** The named file's text: 32 random bytes in the given encoding, made on first use. */
    String secret(String name, Base64.Encoder encoding) throws IOException {
        Path file = resolve(name);
        if (!Files.exists(file)) {
            byte[] bytes = new byte[32];
            RANDOM.nextBytes(bytes);
            Path draft = draftOf(file);
            Files.createFile(draft, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
            Files.writeString(draft, encoding.encodeToString(bytes) + "\n", WRITE, SYNC);
            publish(draft, file);
        }
        return Files.readString(file).strip();
    }

    /** A free path to build {@code target} at, cleared of what an interrupted run left there. */
    static Path draftOf(Path target) throws IOException {
        Path draft = target.resolveSibling(target.getFileName() + ".draft");
        if (Files.exists(draft, LinkOption.NOFOLLOW_LINKS)) {
            deleteTree(draft);
        }
        return draft;
    }

    static void deleteTree(Path root) throws IOException {
        try (Stream<Path> tree = Files.walk(root)) {
            for (Path entry : tree.sorted(Comparator.reverseOrder()).toList()) {
                Files.deleteIfExists(entry);
            }
        }
    }

    static void publish(Path draft, Path target) throws IOException {
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
        flush(target.resolveSibling("."));
    }

    static void flush(Path fileOrFolder) throws IOException {
        try (FileChannel channel = FileChannel.open(fileOrFolder, READ)) {
            channel.force(true);
        }
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
