package dev.postrider.base.paging;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;

/** Splits large rows over several queries, since the driver holds a whole result, and bytea at twice its size. */
public final class Portions {
    private static final int MOST_BYTES = 512 << 10;

    private Portions() {}

    /** In the order given. A row that is too large for any portion gets one to itself. */
    public static <T> List<List<T>> of(List<T> rows, ToIntFunction<T> bytesOf) {
        List<List<T>> portions = new ArrayList<>();
        int start = 0;
        while (start < rows.size()) {
            int end = start + 1;
            long bytes = bytesOf.applyAsInt(rows.get(start));
            while (end < rows.size() && bytes + bytesOf.applyAsInt(rows.get(end)) <= MOST_BYTES) {
                bytes += bytesOf.applyAsInt(rows.get(end++));
            }
            portions.add(rows.subList(start, end));
            start = end;
        }
        return portions;
    }

    /** The first rows, up to and including the one with which they reach a size. */
    public static <T> List<T> reaching(long enough, List<T> rows, ToIntFunction<T> bytesOf) {
        int count = 0;
        for (long bytes = 0; count < rows.size() && bytes < enough; count++) {
            bytes += bytesOf.applyAsInt(rows.get(count));
        }
        return rows.subList(0, count);
    }
}
