package dev.postrider.base.json;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a body that has some of another's fields. They are checked by that one's constraints, and the OpenAPI document
 * describes them as it does there, unless they have a description or examples of their own.
 */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
public @interface SubsetOf {
    Class<?> value();
}
