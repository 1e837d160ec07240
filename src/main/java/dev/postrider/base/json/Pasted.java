package dev.postrider.base.json;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a field of a request in which nothing unseen can be meant, such as a token. Its text, or each entry and key of
 * it, is trimmed, and is refused for an unseen character within. What we stored is read as it is.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.METHOD, ElementType.PARAMETER})
public @interface Pasted {
    boolean url() default false;
}
