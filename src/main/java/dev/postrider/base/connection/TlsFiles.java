package dev.postrider.base.connection;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.CRL;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Properties;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the operator's files for TLS to the database, in PEM or DER. */
final class TlsFiles {
    private static final int MOST_BYTES = 16 << 20;

    private TlsFiles() {}

    /** The file that an option names, or libpq's default for it. */
    static Path path(Properties options, String option, String usual) {
        String given = options.getProperty(option, "");
        return given.isEmpty() ? usual(usual, System.getenv("HOME")) : Path.of(given);
    }

    /** libpq goes by the variable, and the JDBC driver by the account's home folder. */
    static Path usual(String name, @Nullable String home) {
        return home != null && !home.isEmpty() && Files.exists(Path.of(home, ".postgresql", name))
                ? Path.of(home, ".postgresql", name)
                : Path.of(System.getProperty("user.home"), ".postgresql", name);
    }

    static byte[] read(String parameter, Path file) {
        try (InputStream content = Files.newInputStream(file)) {
            return content.readNBytes(MOST_BYTES);
        } catch (IOException e) {
            throw new TlsFileFault(
                    "%s must name a file that this user can read, and %s is none".formatted(parameter, file));
        }
    }

    /** The blocks whose label matches, or the whole of a file that is not PEM. */
    static List<byte[]> blocks(byte[] file, String label) {
        String text = new String(file, StandardCharsets.ISO_8859_1);
        if (!text.contains("-----BEGIN ")) {
            return List.of(file);
        }
        return Pattern.compile("-----BEGIN " + label + "-----([^-]*)-----END")
                .matcher(text)
                .results()
                .map(block -> Base64.getMimeDecoder().decode(block.group(1)))
                .toList();
    }

    static List<Certificate> certificates(String parameter, Path file) {
        return each(
                parameter,
                file,
                "(?:TRUSTED |X509 )?CERTIFICATE",
                "certificates",
                CertificateFactory::generateCertificate);
    }

    static List<CRL> revocations(Path file) {
        return each("sslcrl", file, "X509 CRL", "revocation lists", CertificateFactory::generateCRL);
    }

    private interface Decoder<T> {
        T decode(CertificateFactory factory, InputStream der) throws GeneralSecurityException;
    }

    private static <T> List<T> each(String parameter, Path file, String label, String what, Decoder<T> decoder) {
        List<T> found = new ArrayList<>();
        try {
            for (byte[] der : blocks(read(parameter, file), label)) {
                found.add(decoder.decode(CertificateFactory.getInstance("X.509"), new ByteArrayInputStream(der)));
            }
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            found.clear();
        }
        if (found.isEmpty()) {
            throw new TlsFileFault("%s must name a PEM file of %s, and %s is none".formatted(parameter, what, file));
        }
        return found;
    }
}
