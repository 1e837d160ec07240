package dev.postrider.upgrade.data;

import java.util.List;
import java.util.Map;

/**
 * What it takes to open a recorded backup and to stand in for its receivers. The secrets were made for this data alone.
 *
 * @param tokens by the name of the caller
 * @param endpointSecrets by the name of the receiver
 */
record Installation(
        String commit,
        String encryptionKey,
        Map<String, String> tokens,
        Map<String, List<String>> endpointSecrets,
        MutualTls tls) {
    static final String OPERATOR = "operator";

    /** The listener that the https URLs name. The texts are in PEM. */
    record MutualTls(int port, String serverIdentity, String clientCertificate) {}
}
