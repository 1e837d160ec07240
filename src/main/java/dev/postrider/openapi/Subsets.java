package dev.postrider.openapi;

import static java.util.Objects.requireNonNull;

import dev.postrider.base.json.SubsetOf;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.jboss.jandex.AnnotationInstance;
import org.jboss.jandex.ClassInfo;
import org.jboss.jandex.IndexView;

/** Gives the fields of a body that is a {@link SubsetOf} another the constraints that they have there. */
final class Subsets {
    private static final List<String> OWN_WORDS = List.of("description", "examples");

    private Subsets() {}

    static void complete(IndexView index, Map<String, Schema> schemas) {
        for (AnnotationInstance mark : index.getAnnotations(SubsetOf.class)) {
            Schema subset = schemaOf(mark.target().asClass(), schemas);
            Schema whole = schemaOf(index.getClassByName(mark.value().asClass().name()), schemas);
            subset.getProperties().forEach((name, field) -> {
                Map<String, Object> keywords = new LinkedHashMap<>(
                        requireNonNull(whole.getProperties().get(name), name).getAll());
                OWN_WORDS.stream()
                        .filter(keyword -> field.get(keyword) != null)
                        .forEach(keyword -> keywords.put(keyword, field.get(keyword)));
                field.setAll(keywords);
            });
            subset.setRequired(whole.getRequired().stream()
                    .filter(subset.getProperties()::containsKey)
                    .toList());
        }
    }

    private static Schema schemaOf(ClassInfo type, Map<String, Schema> schemas) {
        AnnotationInstance schema =
                type.declaredAnnotation(org.eclipse.microprofile.openapi.annotations.media.Schema.class);
        String name = schema == null || schema.value("name") == null
                ? type.simpleName()
                : schema.value("name").asString();
        return requireNonNull(schemas.get(name), name);
    }
}
