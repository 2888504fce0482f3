import controls from "./styles/controls.css";
import frame from "./styles/frame.css";
import panels from "./styles/panels.css";
import result from "./styles/result.css";
import sizes from "./styles/sizes.css";

export const STYLES = frame + controls + panels + result + sizes;
