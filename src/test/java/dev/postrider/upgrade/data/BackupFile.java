package dev.postrider.upgrade.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.postrider.upkeep.backup.Restore;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

record BackupFile(Path path) {
    private static final String TABLE_SUFFIX = ".copy";

    Restore open() throws IOException {
        return new Restore(new ByteArrayInputStream(Files.readAllBytes(path)));
    }

    /** Counted without the product's reader, which is what is being checked. */
    Map<String, Long> rowsByTable() throws IOException {
        Map<String, Long> rows = new TreeMap<>();
        try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(path))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                if (entry.getName().endsWith(TABLE_SUFFIX)) {
                    rows.put(
                            entry.getName().replace(TABLE_SUFFIX, ""),
                            new String(zip.readAllBytes(), UTF_8).lines().count());
                }
            }
        }
        return rows;
    }
}
