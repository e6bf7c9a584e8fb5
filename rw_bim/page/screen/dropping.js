// Sends the files that are dropped anywhere on the page, or picked, to the program.
export default {
  props: { address: String, accept: String, most: Number, tooLarge: String },
  emits: ["refused"],
  data: () => ({ isOver: false, sending: "" }),
  template: `
    <div>
      <input ref="input" type="file" :accept="accept" multiple hidden @change="send($event.target.files)">
      <div v-if="isOver || sending" class="dropping">{{ sending ? "Taking " + sending : "Drop it to open it" }}</div>
    </div>`,
  mounted() {
    const hasFiles = (event) => event.dataTransfer.types.includes("Files");
    window.addEventListener("dragover", (event) => (this.isOver = hasFiles(event)) && event.preventDefault());
    window.addEventListener("dragleave", (event) => (this.isOver &&= Boolean(event.relatedTarget)));
    window.addEventListener("drop", (event) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      this.isOver = false;
      this.send(event.dataTransfer.files);
    });
  },
  methods: {
    pick() {
      this.$refs.input.click();
    },
    async send(files) {
      for (const file of [...files]) {
        this.sending = file.name;
        const message = file.size > this.most ? `${file.name}: ${this.tooLarge}` : await this.post(file);
        if (message) this.$emit("refused", { message });
      }
      this.sending = this.$refs.input.value = "";
    },
    post(file) {
      const address = `${this.address}?${new URLSearchParams({ name: file.name })}`;
      return fetch(address, { method: "POST", body: file }).then(
        (answer) => answer.text(),
        () => `${file.name}: it could not be taken`,
      );
    },
  },
};
