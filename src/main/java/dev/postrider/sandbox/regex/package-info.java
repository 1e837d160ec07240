/** What a regular expression in a filter or a schema would cost, found without compiling it. */
@NullMarked
package dev.postrider.sandbox.regex;

import org.jspecify.annotations.NullMarked;
