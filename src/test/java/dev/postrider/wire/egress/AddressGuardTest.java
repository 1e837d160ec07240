package dev.postrider.wire.egress;

import static org.assertj.core.api.Assertions.assertThat;

import inet.ipaddr.IPAddressString;
import io.netty.util.NetUtil;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The guard as a pure function: nothing here opens a socket or asks DNS. */
class AddressGuardTest {
    private final AddressGuard guard = allowing();

    @ParameterizedTest
    @CsvSource(textBlock = """
            ,                0.0.0.0,       0.255.255.255,   1.0.0.0
            9.255.255.255,   10.0.0.0,      10.255.255.255,  11.0.0.0
            100.63.255.255,  100.64.0.0,    100.127.255.255, 100.128.0.0
            126.255.255.255, 127.0.0.0,     127.255.255.255, 128.0.0.0
            168.63.129.15,   168.63.129.16, 168.63.129.16,   168.63.129.17
            169.253.255.255, 169.254.0.0,   169.254.255.255, 169.255.0.0
            172.15.255.255,  172.16.0.0,    172.31.255.255,  172.32.0.0
            191.255.255.255, 192.0.0.0,     192.0.0.255,     192.0.1.0
            192.0.1.255,     192.0.2.0,     192.0.2.255,     192.0.3.0
            192.88.98.255,   192.88.99.0,   192.88.99.255,   192.88.100.0
            192.167.255.255, 192.168.0.0,   192.168.255.255, 192.169.0.0
            198.17.255.255,  198.18.0.0,    198.19.255.255,  198.20.0.0
            198.51.99.255,   198.51.100.0,  198.51.100.255,  198.51.101.0
            203.0.112.255,   203.0.113.0,   203.0.113.255,   203.0.114.0
            223.255.255.255, 224.0.0.0,     255.255.255.255,
            2000:ffff::,     2001::,        2001:1ff:ffff::, 2001:200::
            2001:db7:ffff::, 2001:db8::,    2001:db8:ffff::, 2001:db9::
            3ffe:ffff::,     3fff::,        3fff:fff:ffff::, 3fff:1000::
            """)
    void refusesEachRangeAndNotItsNeighbours(String before, String first, String last, String after) {
        assertThat(List.of(first, last)).noneMatch(text -> guard.permits(address(text)));
        assertThat(Stream.of(before, after)).allMatch(text -> text == null || guard.permits(address(text)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "::",
                "::1",
                "::ffff:0:808:808",
                "64:ff9b:1::808:808",
                "100::1",
                "100:0:0:1::1",
                "2001:2::1",
                "2001:10::1",
                "5f00::1",
                "fc00::1",
                "fd00:ec2::254",
                "fe80::1",
                "fec0::1",
                "ff02::1"
            })
    void refusesIpv6ThatIsNotGlobal(String text) {
        assertThat(guard.permits(address(text))).isFalse();
    }

    @Test
    void everyEmbeddingIsJudgedAsItsIpv4Address() throws UnknownHostException {
        int[] interesting = {0, 10, 100, 127, 169, 172, 192, 198, 224, 254, 168, 16};
        Random random = new Random(5);
        int refused = 0;
        for (int i = 0; i < 3000; i++) {
            byte[] v4 = new byte[4];
            random.nextBytes(v4);
            for (int b = 0; b < 2; b++) {
                v4[b] = random.nextBoolean() ? v4[b] : (byte) interesting[random.nextInt(interesting.length)];
            }
            InetAddress plain = InetAddress.getByAddress(v4);
            boolean permitted = guard.permits(plain);
            refused += permitted ? 0 : 1;
            if (plain.isLoopbackAddress()
                    || plain.isSiteLocalAddress()
                    || plain.isLinkLocalAddress()
                    || plain.isMulticastAddress()) {
                assertThat(permitted).as("%s", plain).isFalse();
            }
            byte[] inverted = {(byte) ~v4[0], (byte) ~v4[1], (byte) ~v4[2], (byte) ~v4[3]};
            List<InetAddress> embeddings = List.of(
                    embed("::", 12, v4),
                    mapped(v4),
                    embed("64:ff9b::", 12, v4),
                    embed("2002::1", 2, v4),
                    embed("2001:0:808:808::", 12, inverted),
                    embed("2001::f7f7:f7f7", 4, v4));
            assertThat(embeddings).allMatch(embedding -> guard.permits(embedding) == permitted);
        }
        assertThat(refused).isBetween(300, 2700);
    }

    @Test
    void anAllowedSubnetExemptsOnlyItself() throws UnknownHostException {
        AddressGuard lenient = allowing("10.1.2.3/16", "192.168.0.7", "fd00:1::/32");

        assertThat(List.of("10.1.0.0", "10.1.255.255", "192.168.0.7", "fd00:1::9", "8.8.8.8"))
                .allMatch(text -> lenient.permits(address(text)));
        assertThat(lenient.permits(mapped(new byte[] {10, 1, 0, 1}))).isTrue();
        assertThat(List.of("10.2.0.0", "192.168.0.8", "fd00:2::9", "64:ff9b::a01:1", "2002:a01:1::1"))
                .noneMatch(text -> lenient.permits(address(text)));
        assertThat(allowing("0.0.0.0/0").permits(address("::1"))).isFalse();
    }

    @Test
    void refusesALiteralInAnySpellingAndLeavesNamesForLater() {
        assertThat(List.of("127.1", "0x7f000001", "017700000001", "[::ffff:7f00:1]"))
                .allSatisfy(host -> assertThat(
                                guard.refusal(Target.parse("http://" + host)).orElseThrow())
                        .startsWith("127.0.0.1 is a private or reserved address."));
        assertThat(guard.refusal(Target.parse("http://8.8.8.8"))).isEmpty();
        assertThat(guard.refusal(Target.parse("http://localhost"))).isEmpty();
        assertThat(allowing("127.0.0.0/8").refusal(Target.parse("http://127.1")))
                .isEmpty();
    }

    private static AddressGuard allowing(String... subnets) {
        return new AddressGuard(Stream.of(subnets)
                .map(subnet -> new IPAddressString(subnet).getAddress())
                .toList());
    }

    private static InetAddress address(String literal) {
        return NetUtil.createInetAddressFromIpAddressString(literal);
    }

    private static InetAddress mapped(byte[] v4) throws UnknownHostException {
        return embed("::ffff:0:0", 12, v4);
    }

    /** Stays an IPv6 address even when it is a mapped one. */
    private static InetAddress embed(String frame, int offset, byte[] v4) throws UnknownHostException {
        byte[] bytes = NetUtil.createByteArrayFromIpAddressString(frame);
        System.arraycopy(v4, 0, bytes, offset, 4);
        return Inet6Address.getByAddress(null, bytes, -1);
    }
}
