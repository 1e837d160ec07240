package dev.postrider.openapi;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.postrider.base.json.Json;
import java.util.Collection;
import java.util.List;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.jboss.jandex.ClassInfo;
import org.jboss.jandex.IndexView;

/** The scanner misses a {@code @JsonValue} on a field, and lists the Java names. */
final class Enums {
    private Enums() {}

    static void useWireValues(IndexView index, Collection<Schema> schemas) {
        index.getAnnotations(JsonValue.class).stream()
                .filter(annotation -> annotation.target().kind() == org.jboss.jandex.AnnotationTarget.Kind.FIELD)
                .map(annotation -> annotation.target().asField().declaringClass())
                .filter(type -> type.isEnum() && type.name().toString().startsWith("dev.postrider."))
                .map(Enums::constantsOf)
                .forEach(constants -> {
                    List<String> names = constants.stream().map(Enum::name).toList();
                    schemas.stream()
                            .filter(schema -> names.equals(schema.getEnumeration()))
                            .forEach(schema -> schema.setEnumeration(constants.stream()
                                    .map(constant -> Json.MAPPER.convertValue(constant, Object.class))
                                    .distinct()
                                    .toList()));
                });
    }

    private static List<Enum<?>> constantsOf(ClassInfo type) {
        try {
            return List.of((Enum<?>[]) Class.forName(type.name().toString()).getEnumConstants());
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException(e);
        }
    }
}
