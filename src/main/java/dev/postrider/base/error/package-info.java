/** What the API answers when it refuses or fails. */
@NullMarked
package dev.postrider.base.error;

import org.jspecify.annotations.NullMarked;
