import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.Socket;

/** Writes with DataOutputStream, and checks the answers with DataInputStream. Usage: Client PORT */
public class Client {
  // Modified UTF-8 differs from UTF-8 in the zero and in the surrogate pair.
  private static final String SYMBOL = "\uc0bc\uc131\0\ud83d\ude00";

  public static void main(String[] args) throws IOException {
    try (Socket socket = new Socket("127.0.0.1", Integer.parseInt(args[0]))) {
      DataOutputStream out = new DataOutputStream(new BufferedOutputStream(socket.getOutputStream()));
      DataInputStream in = new DataInputStream(socket.getInputStream());
      for (int i = 0; i < 100; i++) {
        out.writeLong(Long.MIN_VALUE + i);
        out.writeUTF(SYMBOL);
        out.writeDouble(i / 3.0);
        out.writeBoolean(true);
        out.writeInt(i);
        for (int lot = 0; lot < i; lot++) out.writeShort(lot);
        out.flush();

        boolean right = in.readLong() == Long.MIN_VALUE + i && in.readUTF().equals(SYMBOL + "!")
            && in.readDouble() == i / 3.0 && !in.readBoolean() && in.readInt() == i + 1;
        for (int lot = 0; right && lot < i; lot++) right = in.readShort() == lot;
        if (!right || in.readShort() != -1) throw new IOException("answer " + i + " is wrong");
      }
    }
    System.out.println("Java: 100 records each way");
  }
}
