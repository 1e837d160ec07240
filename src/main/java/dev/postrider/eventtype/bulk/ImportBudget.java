package dev.postrider.eventtype.bulk;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.error.FieldLocation;
import dev.postrider.base.json.JsonSize;

/** Bounds what is made from one OpenAPI document, where any number of webhooks may refer to the same large part. */
final class ImportBudget {
    /** A document may give four times its size, within these bounds. A dry run holds all of that in memory. */
    private static final int LEAST_ROOM = 8 << 20;

    private static final int MOST_ROOM = 24 << 20;
    private static final int VALUES_PER_MEBIBYTE = 62_500;

    private final FieldLocation document;
    private final long mostBytes;
    private final long mostValues;
    private long bytes;
    private long values;

    ImportBudget(FieldLocation document, int documentBytes) {
        this.document = document;
        this.mostBytes = Math.min(MOST_ROOM, Math.max(LEAST_ROOM, 4L * documentBytes));
        this.mostValues = (mostBytes * VALUES_PER_MEBIBYTE) >> 20;
    }

    /** Before the part is copied. Gives its size in bytes. */
    long spendOn(JsonNode part) {
        JsonSize size = JsonSize.of(part);
        spend(size.bytes(), size.values());
        return size.bytes();
    }

    void spend(long moreBytes, long moreValues) {
        bytes += moreBytes;
        values += moreValues;
        if (bytes > mostBytes || values > mostValues) {
            throw document.refusal("gives over " + mostBytes + " bytes or " + mostValues
                    + " JSON values of event types; import it in parts");
        }
    }
}
