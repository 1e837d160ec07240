/** The portal. Here are its gate, its shell, its assets and its error pages. */
@NullMarked
package dev.postrider.portal;

import org.jspecify.annotations.NullMarked;
