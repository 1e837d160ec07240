package dev.postrider.wire.egress;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.stream.Stream;

/** The authorities for every server that has none of its own: the Java runtime's, and any that the operator adds. */
public final class TrustedAuthorities {
    static final int MOST_FILE_BYTES = 4 << 20;

    private static final TrustedAuthorities SYSTEM = new TrustedAuthorities(List.of(), ReceiverTrust.ofRuntime());

    /** An ASN.1 sequence with a length of two bytes, as every certificate is. */
    private static final String DER_START = "0\u0082";

    private final List<X509Certificate> added;
    private final ReceiverTrust trust;

    private TrustedAuthorities(List<X509Certificate> added, ReceiverTrust trust) {
        this.added = added;
        this.trust = trust;
    }

    public static TrustedAuthorities system() {
        return SYSTEM;
    }

    /**
     * The system's, and those in a PEM file.
     *
     * @throws IllegalArgumentException with a message that begins "The file", and quotes neither its path nor its text
     */
    public static TrustedAuthorities systemAnd(Path file) {
        String text = read(file);
        if (text.isBlank()) {
            throw new IllegalArgumentException("The file is empty");
        }
        if (text.startsWith(DER_START)) {
            throw new IllegalArgumentException("The file is binary, and must be PEM; convert a DER certificate with:"
                    + " openssl x509 -inform der -in FILE");
        }
        List<X509Certificate> added = new Pem("file", plain(text), Integer.MAX_VALUE).certificates();
        return new TrustedAuthorities(
                added,
                ReceiverTrust.of(Stream.concat(Stream.of(SYSTEM.trust.getAcceptedIssuers()), added.stream())
                        .toList()));
    }

    /** Those of the operator's file, in its order. */
    public List<X509Certificate> added() {
        return added;
    }

    ReceiverTrust trust() {
        return trust;
    }

    private static String plain(String text) {
        try {
            return PastedPem.plainAtAnyLength(text);
        } catch (IllegalArgumentException distrusted) {
            throw new IllegalArgumentException("The file " + distrusted.getMessage(), distrusted);
        }
    }

    /** PEM is ASCII and all else is dropped later, so the encoding does not matter. */
    private static String read(Path file) {
        if (Files.isDirectory(file)) {
            throw new IllegalArgumentException("The file is a folder; name one PEM file");
        }
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MOST_FILE_BYTES + 1);
            if (bytes.length > MOST_FILE_BYTES) {
                throw new IllegalArgumentException("The file is larger than " + (MOST_FILE_BYTES >> 20) + " MiB");
            }
            return new String(bytes, ISO_8859_1);
        } catch (NoSuchFileException e) {
            throw new IllegalArgumentException("The file does not exist", e);
        } catch (AccessDeniedException e) {
            throw new IllegalArgumentException("The file may not be read by this user", e);
        } catch (IOException e) {
            throw new IllegalArgumentException("The file cannot be read; check its path", e);
        }
    }
}
