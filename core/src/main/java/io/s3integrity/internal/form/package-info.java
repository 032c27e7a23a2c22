/** Browser forms: their {@code multipart/form-data} framing, their fields and their policy. */
@NullMarked
package io.s3integrity.internal.form;

import org.jspecify.annotations.NullMarked;
