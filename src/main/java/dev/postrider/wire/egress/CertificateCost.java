package dev.postrider.wire.egress;

import java.security.cert.CertificateEncodingException;
import java.security.cert.X509Certificate;
import java.util.function.IntUnaryOperator;

/** What a receiver's certificates cost the JDK. That goes by how many elements they have, more than by their length. */
final class CertificateCost {
    static final long MOST_CHAIN_BYTES = 1 << 20;
    private static final long MOST_POLICY_PATHS = 10_000;
    private static final String POLICY_MAPPINGS = "2.5.29.33";

    private static final int DEEPEST = 16;
    private static final int CONSTRUCTED = 0x20;
    private static final int CONTEXT_SPECIFIC = 0x80;
    private static final int OCTET_STRING = 0x04;
    private static final int SEQUENCE = 0x30;
    private static final int DNS_NAME = 0x82;

    private CertificateCost() {}

    /** The heap that it takes once parsed. Measured: 7 KB for a usual one, and 880 KB for 14 KB of short URIs. */
    static long bytes(X509Certificate certificate) {
        byte[] der = encoded(certificate);
        return 4L * der.length + sum(der, 0, der.length, 0, CertificateCost::bytesOfElement);
    }

    static int length(X509Certificate certificate) {
        return encoded(certificate).length;
    }

    /** Ask before the JDK checks the chain: it builds a tree of policies that each certificate's mappings multiply. */
    static boolean isExcessive(X509Certificate[] chain) {
        long bytes = 0;
        double policyPaths = 1;
        for (X509Certificate certificate : chain) {
            bytes += bytes(certificate);
            byte[] mappings = certificate.getExtensionValue(POLICY_MAPPINGS);
            if (mappings != null) {
                policyPaths *= Math.max(1, sum(mappings, 0, mappings.length, 0, tag -> tag == SEQUENCE ? 1 : 0));
            }
        }
        return bytes > MOST_CHAIN_BYTES || policyPaths > MOST_POLICY_PATHS;
    }

    private static byte[] encoded(X509Certificate certificate) {
        try {
            return certificate.getEncoded();
        } catch (CertificateEncodingException e) {
            throw new IllegalStateException("A certificate that was parsed has no encoding", e);
        }
    }

    private static int bytesOfElement(int tag) {
        boolean isName = (tag & (CONTEXT_SPECIFIC | CONSTRUCTED)) == CONTEXT_SPECIFIC;
        return tag == DNS_NAME ? 200 : isName ? 450 : 80;
    }

    /** Adds up the weights of the tags. Extensions are inside octet strings, where other bytes may pass for elements. */
    private static long sum(byte[] der, int from, int to, int depth, IntUnaryOperator weight) {
        if (depth > DEEPEST) {
            return (to - from) / 2L * weight.applyAsInt(CONTEXT_SPECIFIC);
        }
        long total = 0;
        int at = from;
        while (at + 2 <= to) {
            int tag = der[at++] & 0xff;
            int length = der[at++] & 0xff;
            if (length > 0x7f) {
                int digits = length & 0x7f;
                for (length = 0; digits > 0 && at < to; digits--) {
                    length = length << 8 | (der[at++] & 0xff);
                }
            }
            if (length < 0 || length > to - at) {
                break;
            }
            total += weight.applyAsInt(tag);
            if ((tag & CONSTRUCTED) != 0 || tag == OCTET_STRING) {
                total += sum(der, at, at + length, depth + 1, weight);
            }
            at += length;
        }
        return total;
    }
}
