package dev.postrider.base.json;

import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one component of a record. */
record RecordField(Method accessor) {
    RecordField {
        accessor.setAccessible(true);
    }

    /** None for a type that is no record. */
    static List<RecordField> allOf(Class<?> type) {
        return type.isRecord()
                ? Stream.of(type.getRecordComponents())
                        .map(RecordComponent::getAccessor)
                        .map(RecordField::new)
                        .toList()
                : List.of();
    }

    String name() {
        return accessor.getName();
    }

    @Nullable
    Object of(Object record) {
        try {
            return accessor.invoke(record);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(accessor.toString(), e);
        }
    }
}
