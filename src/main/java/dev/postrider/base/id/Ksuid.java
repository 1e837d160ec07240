package dev.postrider.base.id;

import java.security.SecureRandom;
import java.time.Instant;
import java.util.SplittableRandom;
import java.util.regex.Pattern;

/**
 * 160 bits in base 62: 32 of seconds, 10 of milliseconds, 22 of a counter, and 96 at random. The counter keeps the ids
 * of one process in order within a millisecond. The SQL function {@code postrider.message_id} makes the same layout.
 */
final class Ksuid {
    private static final int LENGTH = 27;
    private static final char[] DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz".toCharArray();
    private static final Pattern WELL_FORMED = Pattern.compile("[0-9A-Za-z]{27}");
    private static final Instant EARLIEST = Instant.ofEpochSecond(1_400_000_000L);
    private static final Instant LATEST = EARLIEST.plusSeconds(0xFFFF_FFFFL);
    private static final long WORD = 0xFFFF_FFFFL;
    private static final int COUNTER_BITS = 22;
    private static final long FIVE_DIGITS = 62L * 62 * 62 * 62 * 62;

    // Ids are not secrets. They only must not collide between nodes, which a secure seed sees to.
    private static final SplittableRandom RANDOM = new SplittableRandom(new SecureRandom().nextLong());
    private static long lastMillis;
    private static int counter;

    private Ksuid() {}

    static String next(String prefix, long epochMillis) {
        long[] words = timeWords(epochMillis);
        synchronized (RANDOM) {
            if (epochMillis > lastMillis || epochMillis < lastMillis - 1000) {
                lastMillis = epochMillis;
                counter = 0;
            }
            words[1] |= ++counter & ((1 << COUNTER_BITS) - 1);
            for (int i = 2; i < words.length; i++) {
                words[i] = RANDOM.nextInt() & WORD;
            }
        }
        return encode(prefix, words);
    }

    static String lowest(String prefix, Instant time) {
        Instant inRange = time.isBefore(EARLIEST) ? EARLIEST : time.isAfter(LATEST) ? LATEST : time;
        return encode(prefix, timeWords(inRange.plusNanos(999_999).toEpochMilli()));
    }

    static boolean isWellFormed(String text) {
        return WELL_FORMED.matcher(text).matches();
    }

    private static long[] timeWords(long epochMillis) {
        return new long[] {epochMillis / 1000 - EARLIEST.getEpochSecond(), (epochMillis % 1000) << COUNTER_BITS, 0, 0, 0
        };
    }

    /** Long division, five digits at a time. */
    private static String encode(String prefix, long[] words) {
        char[] text = new char[prefix.length() + LENGTH];
        prefix.getChars(0, prefix.length(), text, 0);
        int position = text.length;
        while (position > prefix.length()) {
            long remainder = 0;
            for (int i = 0; i < words.length; i++) {
                long value = remainder << 32 | words[i];
                words[i] = value / FIVE_DIGITS;
                remainder = value % FIVE_DIGITS;
            }
            for (int digit = 0; digit < 5 && position > prefix.length(); digit++) {
                text[--position] = DIGITS[(int) (remainder % 62)];
                remainder /= 62;
            }
        }
        return new String(text);
    }
}
