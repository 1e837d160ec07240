/** Text as people paste it: what pages, chat tools and editors add that nobody sees. */
@NullMarked
package dev.postrider.base.text;

import org.jspecify.annotations.NullMarked;
