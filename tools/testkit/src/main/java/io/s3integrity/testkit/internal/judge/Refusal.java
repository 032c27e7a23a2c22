package io.s3integrity.testkit.internal.judge;

import io.s3integrity.testkit.internal.wire.DamagedPut;

/**
 * The error that S3 gives a request.
 *
 * @param anyIsFair whether another 4xx is right too, since the request has several faults or S3's
 *     code is not known for sure
 */
record Refusal(int status, String code, boolean anyIsFair) {
  static final Refusal PRECONDITION_FAILED = new Refusal(412, "PreconditionFailed");

  Refusal(int status, String code) {
    this(status, code, false);
  }

  static Refusal of(DamagedPut upload) {
    return new Refusal(upload.status(), upload.code(), upload.failsSeveralChecks());
  }

  /** Returns a complaint that ends where the answer goes. */
  String missedBy(String request) {
    return request + " should get " + status + " " + code + ", and got";
  }
}
