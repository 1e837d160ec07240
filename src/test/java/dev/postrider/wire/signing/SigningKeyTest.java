package dev.postrider.wire.signing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.standardwebhooks.Webhook;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bouncycastle.math.ec.rfc8032.Ed25519;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SigningKeyTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final String PAYLOAD = "{\"name\":\"Zoë\"}";
    private static final byte[] BODY = PAYLOAD.getBytes(UTF_8);
    private static final long TIME = 1_700_000_000;

    @ParameterizedTest
    @ValueSource(ints = {24, 32, 64, 65, 75})
    void hmacAgreesWithTheStandardWebhooksLibrary(int keyBytes) throws Exception {
        String secret = "whsec_" + base64(keyBytes);

        assertThat(SigningKey.parse(secret).sign("msg_1", TIME, BODY))
                .isEqualTo(new Webhook(secret).sign("msg_1", TIME, PAYLOAD));
    }

    /** Tests 1 and 2 of RFC 8032, section 7.1. */
    @ParameterizedTest
    @CsvSource({
        "9d61b19deffd5a60ba844af492ec2cc44449c5697b326919703bac031cae7f60,"
                + "d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a,'',"
                + "e5564300c360ac729086e2cc806e828a84877f1eb8e5d974d873e06522490155"
                + "5fb8821590a33bacc61e39701cf9b46bd25bf5f0595bbe24655141438e7a100b",
        "4ccd089b28ff96da9db6c346ec114e0f5b8a319f35aba624da8cf6ed4fb8a6fb,"
                + "3d4017c3e843895a92b70aa74d1b7ebc9c982ccf2ec4968cc0cd55f12af4660c,72,"
                + "92a009a9f0d4cab8720e820b5f642540a2b27b5416503f8fb3762223ebdb69da"
                + "085ac1e43e15996e458f3613d0f11d8c387b2eaeb4302aeeb00d291612bb0c00"
    })
    void ed25519MatchesTheRfc(String seed, String publicKey, String message, String signature) {
        Ed25519Key key = (Ed25519Key) SigningKey.parse("whsk_" + Bytes.base64(HEX.parseHex(seed + publicKey)));

        assertThat(key.signatureOf(HEX.parseHex(message))).isEqualTo(HEX.parseHex(signature));
        assertThat(key.shown()).isEqualTo("whpk_" + Bytes.base64(HEX.parseHex(publicKey)));
    }

    @Test
    void anotherImplementationVerifiesAGeneratedEd25519Key() {
        SigningKey key = SigningKey.generateEd25519();
        String entry = key.sign("msg_1", TIME, BODY);
        byte[] signature = Base64.getDecoder().decode(entry.substring(4));
        byte[] publicKey = Base64.getDecoder().decode(key.shown().substring(5));
        byte[] content = ("msg_1.1700000000." + PAYLOAD).getBytes(UTF_8);

        assertThat(entry).startsWith("v1a,");
        assertThat(Ed25519.verify(signature, 0, publicKey, 0, content, 0, content.length))
                .isTrue();
    }

    static Stream<SigningKey> generatedKeys() {
        return Stream.of(SigningKey.generate(), SigningKey.generateEd25519());
    }

    @ParameterizedTest
    @MethodSource("generatedKeys")
    void readsBackWhatItStoresAndDoesNotPrintIt(SigningKey key) {
        assertThat(SigningKey.parse(" " + key.stored() + "\r\n")).isEqualTo(key).hasSameHashCodeAs(key);
        assertThat(key).isNotIn(generatedKeys().toList());
        assertThat(key.toString()).matches("wh(sec|sk)_\\*+");
    }

    @Test
    void thePrefixAndPaddingAreOptional() {
        assertThat(SigningKey.parse(base64(32).replace("=", "")).shown()).isEqualTo("whsec_" + base64(32));
    }

    static Stream<Arguments> badKeys() {
        byte[] mismatched = Bytes.concat(
                new byte[32], Bytes.ofKey(SigningKey.generateEd25519().shown(), "whpk_"));
        return Stream.of(
                Arguments.of("whsec_" + base64(23), "24 to 75 bytes"),
                Arguments.of("whsec_" + base64(76), "24 to 75 bytes"),
                Arguments.of("whsec_not-base64-not-base64-not-base64", "base64"),
                Arguments.of("whsk_" + base64(32), "64 bytes"),
                Arguments.of("whsk_" + base64(64), "does not match"),
                Arguments.of("whsk_" + Bytes.base64(mismatched), "does not match"),
                Arguments.of("whpk_" + base64(32), "cannot sign"));
    }

    @ParameterizedTest
    @MethodSource("badKeys")
    void refusesABadKeyWithoutRepeatingIt(String text, String reason) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SigningKey.parse(text))
                .withMessageContaining(reason)
                .withMessageNotContaining(text.substring(6, 16))
                .withNoCause();
    }

    @ParameterizedTest
    @MethodSource("generatedKeys")
    void verifiesOnlyWhatWasSigned(SigningKey key) {
        SigningKey other = SigningKey.generate();
        String header = Signatures.header(List.of(other, key), "msg_1", TIME, BODY);
        String entry = key.sign("msg_1", TIME, BODY);

        assertThat(header).isEqualTo(other.sign("msg_1", TIME, BODY) + " " + entry);
        assertThat(Signatures.verify(key.shown(), "msg_1", TIME, BODY, header)).isTrue();
        assertThat(Signatures.verify(key.shown(), "msg_2", TIME, BODY, header)).isFalse();
        assertThat(Signatures.verify(key.shown(), "msg_1", TIME + 1, BODY, header))
                .isFalse();
        assertThat(Signatures.verify(key.shown(), "msg_1", TIME, new byte[0], header))
                .isFalse();
        assertThat(generatedKeys()).noneMatch(third -> Signatures.verify(third.shown(), "msg_1", TIME, BODY, header));
        assertThat(List.of("", "v1,", "v1a,", "v1a,!", "v1a,AAAA", entry.replace("v1", "v2"), entry.replace("=", "A")))
                .noneMatch(malformed -> Signatures.verify(key.shown(), "msg_1", TIME, BODY, malformed));
    }

    @Test
    void keysDoNotDisturbEachOtherAcrossThreads() {
        List<SigningKey> keys = List.of(SigningKey.generate(), SigningKey.generate());
        List<String> expected =
                keys.stream().map(key -> key.sign("id", TIME, BODY)).toList();

        assertThat(IntStream.range(0, 5000)
                        .parallel()
                        .filter(i -> !keys.get(i % 2).sign("id", TIME, BODY).equals(expected.get(i % 2))))
                .isEmpty();
    }

    private static String base64(int length) {
        return Bytes.base64("0123456789".repeat(8).substring(0, length).getBytes(UTF_8));
    }
}
