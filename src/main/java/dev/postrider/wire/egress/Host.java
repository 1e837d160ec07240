package dev.postrider.wire.egress;

import io.netty.util.NetUtil;
import java.math.BigInteger;
import java.net.IDN;
import java.net.InetAddress;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The host of a URL in its one normal spelling.
 *
 * @param name ASCII and lower case; an IPv6 address has no brackets
 * @param literal the address, when the host is one
 */
record Host(String name, @Nullable InetAddress literal) {
    private static final int MAX_LENGTH = 253;
    private static final Pattern LABEL = Pattern.compile("[a-z0-9_-]{1,63}");
    private static final Pattern NUMBER = Pattern.compile("[0-9]+|0x[0-9a-f]*");
    private static final Pattern IPV6 = Pattern.compile("\\[[0-9a-fA-F.]*:[0-9a-fA-F:.]*]");

    /** The JDK follows IDNA 2003, which turns a name with one of these into another owner's name. */
    private static final Pattern IDNA_DEVIATION = Pattern.compile("[\\u00df\\u1e9e\\u03c2\\u200c\\u200d]");

    static Host parse(String text) {
        if (text.isEmpty()) {
            throw new IllegalArgumentException("The URL has no host");
        }
        if (text.startsWith("[")) {
            return ipv6(text);
        }
        String name = toAscii(text);
        String[] labels = withoutRootDot(name).split("\\.", -1);
        for (String label : labels) {
            if (!LABEL.matcher(label).matches()) {
                throw invalidName();
            }
        }
        // As in browsers, a host that ends in a number is an IPv4 address or nothing.
        return NUMBER.matcher(labels[labels.length - 1]).matches() ? ipv4(labels) : new Host(name, null);
    }

    /** As written in a URL or a Host header. */
    String inUrl() {
        return name.indexOf(':') >= 0 ? '[' + name + ']' : name;
    }

    /** As written in a certificate. */
    String inCertificate() {
        return withoutRootDot(name);
    }

    private static String withoutRootDot(String name) {
        return name.endsWith(".") ? name.substring(0, name.length() - 1) : name;
    }

    private static String toAscii(String text) {
        if (IDNA_DEVIATION.matcher(text).find()) {
            throw new IllegalArgumentException(
                    "The URL's host has a letter with two ASCII spellings; write the host in its xn-- form");
        }
        if (text.length() > 4 * MAX_LENGTH) {
            throw invalidName();
        }
        String name;
        try {
            name = IDN.toASCII(text, IDN.ALLOW_UNASSIGNED).toLowerCase(Locale.ROOT);
        } catch (IllegalArgumentException e) {
            throw invalidName();
        }
        if (withoutRootDot(name).length() > MAX_LENGTH) {
            throw invalidName();
        }
        return name;
    }

    private static Host ipv6(String bracketed) {
        InetAddress address = IPV6.matcher(bracketed).matches()
                ? NetUtil.createInetAddressFromIpAddressString(bracketed.substring(1, bracketed.length() - 1))
                : null;
        if (address == null) {
            throw new IllegalArgumentException("The URL's host is not a valid IPv6 address");
        }
        return new Host(NetUtil.toAddressString(address), address);
    }

    /** One to four numbers, of which the last fills all the bytes that remain. */
    private static Host ipv4(String[] parts) {
        if (parts.length > 4) {
            throw invalidIpv4();
        }
        long address = 0;
        for (int i = 0; i < parts.length; i++) {
            int bits = i < parts.length - 1 ? 8 : 32 - 8 * i;
            BigInteger number = number(parts[i]);
            if (number.bitLength() > bits) {
                throw invalidIpv4();
            }
            address = (address << bits) | number.longValue();
        }
        String dotted = NetUtil.intToIpAddress((int) address);
        return new Host(dotted, NetUtil.createInetAddressFromIpAddressString(dotted));
    }

    private static BigInteger number(String part) {
        if (!NUMBER.matcher(part).matches()) {
            throw invalidIpv4();
        }
        try {
            return part.startsWith("0x")
                    ? new BigInteger("0" + part.substring(2), 16)
                    : new BigInteger(part, part.startsWith("0") ? 8 : 10);
        } catch (NumberFormatException notOctal) {
            throw invalidIpv4();
        }
    }

    private static IllegalArgumentException invalidIpv4() {
        return new IllegalArgumentException("The URL's host ends in a number but is not a valid IPv4 address");
    }

    private static IllegalArgumentException invalidName() {
        return new IllegalArgumentException("The URL's host must be at most 253 characters, in dot-separated parts"
                + " of 1 to 63 letters, digits, hyphens or underscores");
    }
}
