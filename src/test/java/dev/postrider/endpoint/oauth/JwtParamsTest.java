package dev.postrider.endpoint.oauth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.postrider.testing.Certificates;
import java.security.PrivateKey;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

class JwtParamsTest {
    @Test
    void takesTheBytesOfAKeyInEitherForm() {
        PrivateKey key = Certificates.newKeys("RSA").getPrivate();

        assertThat(read(key.getEncoded()).getEncoded()).isEqualTo(key.getEncoded());
        assertThat(read(traditional(key)).getEncoded()).isEqualTo(key.getEncoded());
    }

    @Test
    void anEcKeyIsRefusedForItsKind() {
        // The start of a P-256 key as openssl writes it, then its secret, then its curve.
        byte[] key = HexFormat.of().parseHex("30310201010420" + "01".repeat(32) + "a00a06082a8648ce3d030107");

        assertThatIllegalArgumentException().isThrownBy(() -> read(key)).withMessageStartingWith("must be an RSA key");
    }

    /** PKCS#1, which is what PKCS#8 has after its 26 bytes of header for a key of this size. */
    private static byte[] traditional(PrivateKey key) {
        return Arrays.copyOfRange(key.getEncoded(), 26, key.getEncoded().length);
    }

    private static PrivateKey read(byte[] der) {
        return new JwtParams(Base64.getMimeEncoder().encodeToString(der), JwtParams.Algorithm.RS256, null, null)
                .withPlainKey()
                .key();
    }
}
