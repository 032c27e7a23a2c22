package io.s3integrity.netty;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.flow.FlowControlHandler;
import org.junit.jupiter.api.Test;

class PipelineGuaranteesTest {
  @Test
  void answersFollowAPipelineThatChangesBetweenQuestions() {
    ChannelHandler ours = new ChannelInboundHandlerAdapter();
    ChannelPipeline pipeline = new EmbeddedChannel(new HttpServerCodec()).pipeline();
    pipeline.addLast("ours", ours).addLast("host", new ChannelInboundHandlerAdapter());
    var neighbours = new PipelineGuarantees(pipeline.context(ours));
    assertThat(neighbours.isNextToHost()).isTrue();

    pipeline.addLast("last", new ChannelInboundHandlerAdapter());
    assertThat(neighbours.isNextToHost()).isFalse();
    assertThat(neighbours.hasFlowControlAfter()).isFalse();

    pipeline.replace("host", "host", new FlowControlHandler());
    assertThat(neighbours.hasFlowControlAfter()).isTrue();

    pipeline.remove("last");
    assertThat(neighbours.isNextToHost()).isTrue();

    pipeline.remove("host");
    pipeline.addBefore("ours", "host", new FlowControlHandler());
    assertThat(neighbours.hasFlowControlAfter()).isFalse();
    assertThat(neighbours.hasFlowControlBefore()).isTrue();
  }
}
