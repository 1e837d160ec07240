package dev.postrider.base.settings;

import inet.ipaddr.IPAddress;
import inet.ipaddr.IPAddressString;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.crypto.SecretKey;
import javax.crypto.spec.SecretKeySpec;

/** The forms that plain values take. Each method throws {@link Malformed} for anything else. */
final class ValueParsers {
    static final int KEY_BYTES = 32;

    private static final int MIN_TOKEN_LENGTH = 16;
    private static final Pattern DURATION = Pattern.compile("(\\d{1,12})(ms|s|m|h|d)");
    // Leaves out ranges, wildcards and the short and octal forms, which would open more than they seem to.
    private static final Pattern SUBNET =
            Pattern.compile("((0|[1-9]\\d{0,2})(\\.(0|[1-9]\\d{0,2})){3}|[\\p{XDigit}:]*:[\\p{XDigit}.]*)(/\\d{1,3})?");

    private ValueParsers() {}

    static int number(String text, int min, int max) {
        if (text.matches("\\d{1,9}")) {
            int number = Integer.parseInt(text);
            if (number >= min && number <= max) {
                return number;
            }
        }
        throw new Malformed("must be a whole number from " + min + " to " + max);
    }

    static boolean flag(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "true" -> true;
            case "false" -> false;
            default -> throw new Malformed("must be true or false");
        };
    }

    static <E extends Enum<E>> E choice(String text, Class<E> type) {
        E[] choices = type.getEnumConstants();
        return Arrays.stream(choices)
                .filter(choice -> choice.name().equalsIgnoreCase(text))
                .findAny()
                .orElseThrow(() -> new Malformed(Arrays.stream(choices)
                        .map(choice -> choice.name().toLowerCase(Locale.ROOT))
                        .collect(Collectors.joining(", ", "must be one of ", ""))));
    }

    static Duration duration(String text, String min, String max) {
        Duration duration = duration(text);
        if (duration.compareTo(duration(min)) < 0 || duration.compareTo(duration(max)) > 0) {
            throw new Malformed("must be from " + min + " to " + max);
        }
        return duration;
    }

    private static Duration duration(String text) {
        Matcher match = DURATION.matcher(text);
        if (!match.matches()) {
            throw new Malformed("must be a whole number and a unit (ms, s, m, h or d), such as 30s");
        }
        long amount = Long.parseLong(match.group(1));
        return switch (match.group(2)) {
            case "ms" -> Duration.ofMillis(amount);
            case "s" -> Duration.ofSeconds(amount);
            case "m" -> Duration.ofMinutes(amount);
            case "h" -> Duration.ofHours(amount);
            default -> Duration.ofDays(amount);
        };
    }

    static Path path(String text) {
        try {
            return Path.of(text).toAbsolutePath();
        } catch (InvalidPathException e) {
            throw new Malformed("must be a path: " + e.getReason());
        }
    }

    static String token(String text) {
        if (text.length() < MIN_TOKEN_LENGTH) {
            throw new Malformed("must have at least " + MIN_TOKEN_LENGTH + " characters");
        }
        if (!text.matches("\\p{Graph}+")) {
            throw new Malformed("must be printable ASCII without spaces, to fit in a header");
        }
        return text;
    }

    static SecretKey key(String text) {
        String fault = "must be " + KEY_BYTES + " bytes in base64; make one with: openssl rand -base64 " + KEY_BYTES;
        byte[] bytes;
        try {
            bytes = Base64.getDecoder().decode(text.replace('-', '+').replace('_', '/'));
        } catch (IllegalArgumentException e) {
            throw new Malformed(fault);
        }
        if (bytes.length != KEY_BYTES) {
            throw new Malformed(fault);
        }
        return new SecretKeySpec(bytes, "AES");
    }

    /** The whole block that the CIDR names, or one address if it has no prefix length. */
    static IPAddress subnet(String text) {
        IPAddress address = SUBNET.matcher(text).matches() ? new IPAddressString(text).getAddress() : null;
        if (address == null) {
            throw new Malformed("must be an address or a CIDR, such as 10.0.0.0/8 or fd00::/8");
        }
        return address.toPrefixBlock();
    }
}
