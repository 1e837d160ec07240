package dev.postrider.base.json;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Lets a field of a request hold more than {@link Bodies} reads by default. A list or a map whose limit is part of the
 * API says so with {@code @Size} instead.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.METHOD, ElementType.PARAMETER})
public @interface Counted {
    /** The most entries of a list or a map, or the most values of a tree at all its levels. */
    int upTo();
}
