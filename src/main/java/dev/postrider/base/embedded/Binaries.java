package dev.postrider.base.embedded;

import dev.postrider.base.settings.Setting;
import dev.postrider.base.settings.StartupRefusal;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.tukaani.xz.XZInputStream;

/** Unpacks the PostgreSQL build for this platform from the class path. */
final class Binaries {
    private final URL archive;

    private Binaries(URL archive) {
        this.archive = archive;
    }

    /** The installation's folder under {@code parent}, named by checksum so that an upgrade unpacks afresh. */
    Path unpackInto(Path parent) throws IOException {
        Path home = Files.createDirectories(parent).toRealPath().resolve("postgres-" + checksum());
        synchronized (Binaries.class) {
            if (!Files.isDirectory(home)) {
                Path draft = DataFolder.draftOf(home);
                extract(draft);
                DataFolder.publish(draft, home);
            }
        }
        return home;
    }

    static Binaries forThisPlatform() {
        String platform = System.getProperty("os.name") + " " + System.getProperty("os.arch");
        URL archive = switch (platform) {
            case "Linux amd64" -> Binaries.class.getResource("/postgres-linux-x86_64.txz");
            case "Linux aarch64" -> Binaries.class.getResource("/postgres-linux-arm_64.txz");
            case "Mac OS X aarch64" -> Binaries.class.getResource("/postgres-darwin-arm_64.txz");
            default -> null;
        };
        if (archive == null) {
            throw new StartupRefusal(
                    "There is no embedded database for " + platform + "; set " + Setting.DATABASE_URL.variable());
        }
        return new Binaries(archive);
    }

    private String checksum() throws IOException {
        try (CheckedInputStream in = new CheckedInputStream(archive.openStream(), new CRC32())) {
            in.transferTo(OutputStream.nullOutputStream());
            return "%08x".formatted(in.getChecksum().getValue());
        }
    }

    private void extract(Path folder) throws IOException {
        try (InputStream packed = new BufferedInputStream(archive.openStream());
                TarArchiveInputStream tar = new TarArchiveInputStream(new XZInputStream(packed))) {
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                Path file = folder.resolve(entry.getName()).normalize();
                if (!file.startsWith(folder)) {
                    throw new IOException("The PostgreSQL archive reaches outside its folder: " + entry.getName());
                }
                Files.createDirectories(entry.isDirectory() ? file : file.getParent());
                if (entry.isSymbolicLink()) {
                    Files.createSymbolicLink(file, Path.of(entry.getLinkName()));
                } else if (!entry.isDirectory()) {
                    Files.copy(tar, file);
                    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-xr-x"));
                    DataFolder.flush(file);
                }
            }
        }
    }
}
