package dev.postrider.base.json;

import jakarta.validation.Validator;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import jakarta.validation.metadata.BeanDescriptor;
import jakarta.validation.metadata.PropertyDescriptor;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds most valid records valid without running the validator, which costs more than parsing a message. It follows the
 * same annotations, and leaves whatever it is not sure of to the validator.
 */
public final class QuickValidation {
    private record Rule(RecordField field, Predicate<@Nullable Object> surelyHolds) {}

    private final ClassValue<Predicate<Object>> byType;

    public QuickValidation(Validator validator) {
        byType = new ClassValue<>() {
            @Override
            protected Predicate<Object> computeValue(Class<?> type) {
                return compile(validator.getConstraintsForClass(type));
            }
        };
    }

    /** False says nothing against the value. */
    public boolean passes(Object value) {
        return byType.get(value.getClass()).test(value);
    }

    private static Predicate<Object> compile(BeanDescriptor type) {
        List<Rule> rules = new ArrayList<>();
        int fieldsCovered = 0;
        for (RecordField field : RecordField.allOf(type.getElementClass())) {
            PropertyDescriptor property = type.getConstraintsForProperty(field.name());
            if (property == null) {
                continue;
            }
            fieldsCovered++;
            property.getConstraintDescriptors()
                    .forEach(constraint -> rules.add(new Rule(field, checkFor(constraint.getAnnotation()))));
            if (property.isCascaded()
                    || !property.getConstrainedContainerElementTypes().isEmpty()) {
                rules.add(new Rule(field, value -> value == null));
            }
        }
        if (type.hasConstraints()
                || fieldsCovered < type.getConstrainedProperties().size()) {
            return value -> false;
        }
        return value -> allHold(rules, value);
    }

    private static boolean allHold(List<Rule> rules, Object value) {
        for (Rule rule : rules) {
            if (!rule.surelyHolds().test(rule.field().of(value))) {
                return false;
            }
        }
        return true;
    }

    private static Predicate<@Nullable Object> checkFor(Annotation constraint) {
        if (constraint instanceof NotNull) {
            return value -> value != null;
        }
        if (constraint instanceof Pattern pattern && pattern.flags().length == 0) {
            return nullOr(
                    String.class,
                    java.util.regex.Pattern.compile(pattern.regexp()).asMatchPredicate());
        }
        if (constraint instanceof Size size) {
            return nullOr(String.class, text -> text.length() >= size.min() && text.length() <= size.max());
        }
        if (constraint instanceof Min min) {
            return nullOr(Integer.class, number -> number >= min.value());
        }
        if (constraint instanceof Max max) {
            return nullOr(Integer.class, number -> number <= max.value());
        }
        return value -> false;
    }

    private static <T> Predicate<@Nullable Object> nullOr(Class<T> type, Predicate<T> holds) {
        return value -> value == null || (type.isInstance(value) && holds.test(type.cast(value)));
    }
}
