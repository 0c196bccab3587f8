package io.dcatalyst.agent.service;

import io.grpc.Attributes;
import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.Grpc;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.security.cert.X509Certificate;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/** Says who makes a call to Control, for the audit log. */
final class Requester implements ServerInterceptor {
  private static final Context.Key<Attributes> CALL =
      Context.keyWithDefault("caller", Attributes.EMPTY);

  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    return Contexts.interceptCall(
        Context.current().withValue(CALL, call.getAttributes()), call, headers, next);
  }

  static String ofThisCall() {
    Attributes call = CALL.get();
    SocketAddress from = call.get(Grpc.TRANSPORT_ATTR_REMOTE_ADDR);
    return certificate(call.get(Grpc.TRANSPORT_ATTR_SSL_SESSION))
        + (from instanceof InetSocketAddress socket ? ", from " + socket.getHostString() : "");
  }

  private static String certificate(@Nullable SSLSession session) {
    try {
      if (session != null && session.getPeerCertificates()[0] instanceof X509Certificate shown) {
        return shown.getSubjectX500Principal().getName()
            + " with serial "
            + shown.getSerialNumber().toString(16);
      }
    } catch (SSLPeerUnverifiedException e) {
      // The same as no TLS.
    }
    return "a launcher without a certificate";
  }
}
