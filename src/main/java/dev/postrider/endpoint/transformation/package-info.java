/** Transformations: an endpoint's JavaScript, which may change or cancel each request. */
@NullMarked
package dev.postrider.endpoint.transformation;

import org.jspecify.annotations.NullMarked;
