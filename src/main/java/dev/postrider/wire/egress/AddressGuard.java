package dev.postrider.wire.egress;

import inet.ipaddr.IPAddress;
import inet.ipaddr.IPAddressString;
import inet.ipaddr.ipv4.IPv4Address;
import inet.ipaddr.ipv6.IPv6Address;
import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Decides which addresses we may connect to: public ones, and those in the subnets that the operator allows. */
public final class AddressGuard {
    private static final List<IPAddress> NON_PUBLIC_V4 = subnets(
            "0.0.0.0/8", // this network
            "10.0.0.0/8", // private
            "100.64.0.0/10", // carrier-grade NAT
            "127.0.0.0/8", // loopback
            "168.63.129.16/32", // Azure's host agent, which looks public but is served to each machine locally
            "169.254.0.0/16", // link-local, with the clouds' metadata services
            "172.16.0.0/12", // private
            "192.0.0.0/24", // protocol assignments
            "192.0.2.0/24", // documentation
            "192.88.99.0/24", // 6to4 relays
            "192.168.0.0/16", // private
            "198.18.0.0/15", // benchmarking
            "198.51.100.0/24", // documentation
            "203.0.113.0/24", // documentation
            "224.0.0.0/4", // multicast
            "240.0.0.0/4"); // reserved, and broadcast

    /** All else in IPv6 is local, multicast or unassigned. */
    private static final IPAddress GLOBAL_V6 = subnet("2000::/3");

    private static final List<IPAddress> NON_PUBLIC_GLOBAL_V6 = subnets(
            "2001::/23", // protocol assignments
            "2001:db8::/32", // documentation
            "3fff::/20"); // documentation

    private static final IPAddress COMPATIBLE = subnet("::/96");
    private static final IPAddress NAT64 = subnet("64:ff9b::/96");
    private static final IPAddress SIX_TO_FOUR = subnet("2002::/16");
    private static final IPAddress TEREDO = subnet("2001::/32");

    private final List<IPAddress> allowedSubnets;

    public AddressGuard(List<IPAddress> allowedSubnets) {
        this.allowedSubnets = allowedSubnets.stream()
                .map(subnet -> subnet.isPrefixed() ? subnet.toPrefixBlock() : subnet)
                .toList();
    }

    /**
     * An IPv4-mapped address is its IPv4 address. The other embeddings reach theirs through a gateway on some other
     * network, so an allowed IPv4 subnet does not cover them.
     */
    public boolean permits(InetAddress address) {
        byte[] bytes = address.getAddress();
        if (bytes.length == IPv4Address.BYTE_COUNT) {
            return permits(new IPv4Address(bytes));
        }
        IPv6Address v6 = new IPv6Address(bytes);
        return v6.isIPv4Mapped() ? permits(embedded(bytes, 12)) : within(allowedSubnets, v6) || isPublic(v6);
    }

    /** Why this URL can never be reached, if that shows without DNS. Names are judged when a request is sent. */
    public Optional<String> refusal(Target target) {
        InetAddress literal = target.literalAddress();
        return literal == null || permits(literal)
                ? Optional.empty()
                : Optional.of(FailureDetail.blocked(target).detail());
    }

    private boolean permits(IPv4Address address) {
        return within(allowedSubnets, address) || isPublic(address);
    }

    private static boolean isPublic(IPv4Address address) {
        return !within(NON_PUBLIC_V4, address);
    }

    private static boolean isPublic(IPv6Address address) {
        byte[] bytes = address.getBytes();
        if (COMPATIBLE.contains(address) || NAT64.contains(address)) {
            return isPublic(embedded(bytes, 12));
        }
        if (SIX_TO_FOUR.contains(address)) {
            return isPublic(embedded(bytes, 2));
        }
        if (TEREDO.contains(address)) {
            IPv4Address server = embedded(bytes, 4);
            IPv4Address client = new IPv4Address(~embedded(bytes, 12).intValue());
            return isPublic(server) && isPublic(client);
        }
        return GLOBAL_V6.contains(address) && !within(NON_PUBLIC_GLOBAL_V6, address);
    }

    private static IPv4Address embedded(byte[] v6, int offset) {
        return new IPv4Address(v6, offset, offset + IPv4Address.BYTE_COUNT);
    }

    private static boolean within(List<IPAddress> subnets, IPAddress address) {
        return subnets.stream().anyMatch(subnet -> subnet.contains(address));
    }

    private static List<IPAddress> subnets(String... blocks) {
        return Stream.of(blocks).map(AddressGuard::subnet).toList();
    }

    private static IPAddress subnet(String block) {
        return new IPAddressString(block).getAddress().toPrefixBlock();
    }
}
