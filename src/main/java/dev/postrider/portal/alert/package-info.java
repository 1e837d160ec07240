/** The page of an application's mail addresses. */
@NullMarked
package dev.postrider.portal.alert;

import org.jspecify.annotations.NullMarked;
