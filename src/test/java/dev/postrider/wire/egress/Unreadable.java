package dev.postrider.wire.egress;

import dev.postrider.testing.Certificates;
import java.security.cert.CertificateEncodingException;
import java.util.HexFormat;

/** Certificates on which the JDK throws something other than a CertificateException. */
enum Unreadable {
    EMPTY_KEY,
    NESTED;

    byte[] der() {
        return HexFormat.of()
                .parseHex(
                        switch (this) {
                            // The length of the public key, after its algorithm.
                            case EMPTY_KEY -> ed25519().replace("2b6570032100", "2b6570030100");
                            case NESTED -> "3080".repeat(16_000);
                        });
    }

    private static String ed25519() {
        try {
            return HexFormat.of()
                    .formatHex(Certificates.authority()
                            .issue(Certificates.newKeys("Ed25519"), "receiver.test")
                            .certificate()
                            .getEncoded());
        } catch (CertificateEncodingException e) {
            throw new IllegalStateException(e);
        }
    }
}
