package dev.postrider.json;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.exc.InputCoercionException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.exc.StreamReadException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.exc.InvalidDefinitionException;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import dev.postrider.error.ApiException;
import dev.postrider.error.ErrorBody.Problem;
import jakarta.inject.Singleton;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.Validator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** Reads and checks what a client sent. Every complaint names the field and the cause, and never echoes the value. */
@Singleton
public final class Bodies {
    private static final int MOST_PROBLEMS = 20;

    private final Validator validator;
    private final ClassValue<ObjectReader> readers = new ClassValue<>() {
        @Override
        protected ObjectReader computeValue(Class<?> type) {
            return Json.MAPPER.readerFor(type);
        }
    };

    Bodies(Validator validator) {
        this.validator = validator;
    }

    /** No body at all reads as an empty object. */
    public <T> T read(byte[] utf8, Class<T> type) {
        return checked(readUnchecked(utf8, type));
    }

    /** Leaves the constraints in the type's annotations to the caller. */
    public <T> T readUnchecked(byte[] utf8, Class<T> type) {
        byte[] json = utf8.length == 0 ? RawJson.EMPTY.bytes() : utf8;
        T value;
        try {
            value = readers.get(type).withAttribute(RawJson.SOURCE, json).readValue(json);
        } catch (IOException | NumberFormatException e) {
            throw ApiException.invalid(explain(e));
        }
        if (value == null) {
            throw ApiException.invalid(Problem.badJson(List.of("body"), "must be an object"));
        }
        return value;
    }

    public <T> T checked(T value) {
        Set<ConstraintViolation<T>> violations = validator.validate(value);
        if (!violations.isEmpty()) {
            throw ApiException.invalid(violations.stream()
                    .map(Bodies::explain)
                    .sorted(Comparator.comparing(problem -> problem.loc().toString()))
                    .limit(MOST_PROBLEMS)
                    .toList());
        }
        return value;
    }

    private static Problem explain(ConstraintViolation<?> violation) {
        List<String> location = new ArrayList<>(List.of("body"));
        for (jakarta.validation.Path.Node node : violation.getPropertyPath()) {
            Object position = node.getIndex() != null ? node.getIndex() : node.getKey();
            if (position != null) {
                location.add(position.toString());
            }
            if (node.getKind() == jakarta.validation.ElementKind.PROPERTY) {
                location.add(node.getName());
            }
        }
        return violation.getInvalidValue() == null
                ? Problem.badJson(location, "is required, and must not be null")
                : Problem.badValue(location, violation.getMessage());
    }

    private static Problem explain(Exception failure) {
        List<String> location = new ArrayList<>(List.of("body"));
        Throwable cause = failure;
        if (failure instanceof JsonMappingException mapping) {
            mapping.getPath()
                    .forEach(step ->
                            location.add(requireNonNullElse(step.getFieldName(), String.valueOf(step.getIndex()))));
            cause = requireNonNullElse(mapping.getCause(), mapping);
        }
        if (cause instanceof InputCoercionException || cause instanceof NumberFormatException) {
            return Problem.badValue(location, "has a number that is out of range");
        }
        if (cause instanceof IllegalArgumentException) {
            return Problem.badValue(location, String.valueOf(cause.getMessage()));
        }
        return Problem.badJson(location, describe(cause));
    }

    private static String describe(Throwable cause) {
        if (cause instanceof StreamConstraintsException) {
            return "is too complex: JSON may nest " + Json.MOST_DEPTH
                    + " deep, with numbers of 1000 digits and keys of 50000 characters";
        }
        if (cause instanceof StreamReadException syntax && syntax.getLocation() != null) {
            return "is not valid JSON, at line %d, column %d"
                    .formatted(
                            syntax.getLocation().getLineNr(),
                            syntax.getLocation().getColumnNr());
        }
        if (cause instanceof InvalidDefinitionException) {
            return "has the same field twice";
        }
        if (cause instanceof MismatchedInputException mismatch && mismatch.getTargetType() != null) {
            return mismatch.getOriginalMessage().startsWith("Trailing token")
                    ? "must be one JSON value, but more follows it"
                    : "must be " + describe(mismatch.getTargetType());
        }
        return "is not valid JSON";
    }

    private static String describe(Class<?> type) {
        if (type.isEnum()) {
            return "one of " + Json.write(type.getEnumConstants());
        }
        if (Collection.class.isAssignableFrom(type)) {
            return "an array";
        }
        if (type == String.class) {
            return "a string";
        }
        if (type == Boolean.class || type == boolean.class) {
            return "true or false";
        }
        return type.isPrimitive() || Number.class.isAssignableFrom(type) ? "a whole number" : "an object";
    }
}
