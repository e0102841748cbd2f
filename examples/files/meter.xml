<DataEx>
  <MessageSpace>
    <Message>
      <Name>Reading</Name>
      <Body>
        <Block name="device" dataType="String" size="6" />
        <Block name="count" dataType="UInt" size="1" />
        <BlockList name="volts" dataType="Int" size="2" countBlock="count" />
      </Body>
    </Message>
  </MessageSpace>
</DataEx>
