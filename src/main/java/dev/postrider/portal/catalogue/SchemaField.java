package dev.postrider.portal.catalogue;

import io.quarkus.qute.RawString;
import org.jspecify.annotations.Nullable;

/**
 * One row of the table that explains a JSON Schema.
 *
 * @param sameAs the path under which its own fields are listed, if that is another. The payload's is empty.
 */
public record SchemaField(
        String path,
        String type,
        boolean required,
        RawString description,
        String choices,
        @Nullable String sameAs) {}
